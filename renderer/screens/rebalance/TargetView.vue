<script setup lang="ts">
import { NButton } from 'naive-ui';
import type { SavedPortfolio } from '../../../service/api.ts';
import ExposurePanel from '../../components/ExposurePanel.vue';
import HoldingsPanel from '../../components/HoldingsPanel.vue';
import Notice from '../../components/Notice.vue';
import Panel from '../../components/Panel.vue';
import { useData } from '../../stores/data.ts';
import { goTo } from '../../stores/place.ts';

defineProps<{ target: SavedPortfolio }>();

const data = useData();
</script>

<template>
  <div class="target">
    <Panel class="across" :title="target.name">
      <Notice v-if="data.hasHoldings" tone="info">
        Build a trade list to go from today's holdings to this portfolio in whole lots, under the mandate in force.
      </Notice>
      <Notice v-else tone="caution">
        <strong>The fund has nothing to trade from.</strong>
        {{
          data.resource.value?.cash == null
            ? 'Import its holdings or, for a new fund, enter its cash.'
            : data.resource.value.unvalued
        }}
        <template #actions><NButton size="small" @click="goTo('data')">Go to the data</NButton></template>
      </Notice>
    </Panel>
    <HoldingsPanel :weights="target.portfolio.weights" proposed />
    <ExposurePanel :weights="target.portfolio.weights" roomy />
  </div>
</template>

<style scoped>
.target {
  display: grid;
  grid-template: auto minmax(0, 1fr) / repeat(2, minmax(0, 1fr));
  gap: 8px;
}
.across {
  grid-column: 1 / -1;
}
</style>
