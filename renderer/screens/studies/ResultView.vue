<script setup lang="ts">
import { ImageDown } from '@lucide/vue';
import { BarChart } from 'echarts/charts';
import { use } from 'echarts/core';
import { computed, useTemplateRef } from 'vue';
import { spell, type Cell, type StudyResult, type Table } from '../../../core/studies/frame/result.ts';
import Chart from '../../charts/Chart.vue';
import type { Column } from '../../components/grid/columns.ts';
import GridPanel from '../../components/grid/GridPanel.vue';
import IconButton from '../../components/IconButton.vue';
import Notice from '../../components/Notice.vue';
import Panel from '../../components/Panel.vue';
import Stat from '../../components/Stat.vue';
import { palette } from '../../theme/theme.ts';
import TradeToButton from '../rebalance/TradeToButton.vue';
import { chartOption } from './chart-option.ts';

use([BarChart]);

type Row = { id: string; cells: Record<string, Cell> };

const { result } = defineProps<{ result: StudyResult }>();
const charts = useTemplateRef('charts');
const grids = computed(() => Object.values(result.tables).flatMap((table) => (table.rows.length ? gridOf(table) : [])));
const options = computed(() => result.charts.map((chart) => chartOption(chart, palette.value)));

function gridOf({ title, columns, rows }: Table): { title: string; columns: Column<Row>[]; rows: Row[] } {
  const longest = (key: string): number => rows.reduce((most, row) => Math.max(most, String(row[key]).length), 0);
  return {
    title,
    rows: rows.map((cells, place) => ({ id: String(place), cells })),
    columns: Object.entries(columns).map(([key, shown]) => ({
      title: shown.title,
      value: ({ cells }) => cells[key],
      grow: true,
      width: 26 + 6.5 * Math.max(shown.title.length, shown.unit === 'text' ? Math.min(longest(key), 60) : 0),
      ...(shown.unit !== 'text' && {
        kind: shown.unit === 'percent' ? 'percent' : 'number',
        format: (value: number) => spell(value, shown),
      }),
    })),
  };
}
</script>

<template>
  <div class="result">
    <Panel title="Result" class="wide">
      <template v-if="result.target" #actions><TradeToButton :target="result.target" /></template>
      <Notice v-if="result.status === 'infeasible'" tone="bad">{{ result.summary }}</Notice>
      <p v-else class="padded">{{ result.summary }}</p>
      <Notice v-for="warning in result.warnings" :key="warning" tone="caution">{{ warning }}</Notice>
      <div v-if="Object.keys(result.figures).length > 0" class="figures padded">
        <Stat v-for="(figure, key) in result.figures" :key :label="figure.title" :value="spell(figure.value, figure)" />
      </div>
    </Panel>
    <Panel v-for="({ title }, place) in result.charts" :key="title" :title class="plot">
      <template #actions>
        <IconButton
          :icon="ImageDown"
          :label="`Save ${title} as an image`"
          @click="charts?.find((chart) => chart?.$props.name === title)?.saveImage()"
        />
      </template>
      <div class="frame grow"><Chart ref="charts" :name="title" :option="options[place]" one-of-many /></div>
    </Panel>
    <GridPanel
      v-for="grid in grids"
      :key="grid.title"
      v-bind="grid"
      class="wide"
      compact
      empty=""
      :id-of="({ id }) => id"
      :style="{ height: `${76 + 22 * Math.min(grid.rows.length, 14)}px` }"
    />
    <Panel v-if="result.notes.length > 0" title="Assumptions" class="wide">
      <ul class="stack padded muted small">
        <li v-for="note in result.notes" :key="note">{{ note }}</li>
      </ul>
    </Panel>
  </div>
</template>

<style scoped>
.result {
  display: flex;
  flex-wrap: wrap;
  gap: 8px;
}
.wide {
  width: 100%;
}
.plot {
  flex: 1 1 480px;
  height: 320px;
}
.frame {
  position: relative;
}
.figures {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(148px, 1fr));
  align-items: end;
  gap: 8px 12px;
}
.figures :deep(dt) {
  white-space: normal;
}
</style>
