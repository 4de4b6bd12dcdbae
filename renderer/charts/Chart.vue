<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { CustomChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendComponent, TooltipComponent } from 'echarts/components';
import { use } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { useTemplateRef } from 'vue';
import VChart from 'vue-echarts';
import { onExport } from '../shell/export-command.ts';
import { host } from '../stores/api.ts';
import { palette } from '../theme/theme.ts';

use([CanvasRenderer, CustomChart, LineChart, ScatterChart, GridComponent, LegendComponent, TooltipComponent]);

/** The Export command passes over a chart that is one of many. */
const { name, oneOfMany } = defineProps<{ name: string; option: EChartsOption; oneOfMany?: boolean }>();
const chart = useTemplateRef('chart');

async function saveImage(): Promise<void> {
  const url = chart.value?.getDataURL({ type: 'png', pixelRatio: 2, backgroundColor: palette.value.surface });
  if (!url) return;
  const bytes = Uint8Array.from(atob(url.slice(url.indexOf(',') + 1)), (letter) => letter.charCodeAt(0));
  await host.saveFile({ name: `${name}.png`, bytes });
}

/** The values on the two axes under the pointer. */
function valuesAt({ clientX, clientY }: MouseEvent): [x: number, y: number] {
  const { left, top } = (chart.value?.$el as HTMLElement).getBoundingClientRect();
  return chart.value?.convertFromPixel('grid', [clientX - left, clientY - top]) as [number, number];
}

if (!oneOfMany) onExport(saveImage);
defineExpose({ saveImage, valuesAt });
</script>

<template>
  <VChart ref="chart" class="chart" :option autoresize />
</template>

<style scoped>
.chart {
  position: absolute;
  inset: 0;
}
</style>
