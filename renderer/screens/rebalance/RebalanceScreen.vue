<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, onUnmounted } from 'vue';
import Conflict from '../../components/Conflict.vue';
import EmptyState from '../../components/EmptyState.vue';
import Panel from '../../components/Panel.vue';
import { goTo } from '../../stores/place.ts';
import { usePortfolios } from '../../stores/portfolios.ts';
import ListsPanel from './ListsPanel.vue';
import TargetsPanel from './TargetsPanel.vue';
import TargetView from './TargetView.vue';
import { useTradeLists } from './trade-lists.ts';
import TradeListView from './TradeListView.vue';

const portfolios = usePortfolios();
const lists = useTradeLists();
const settled = computed(() => !lists.job.running && !lists.job.error && !lists.infeasible);

// The user leaves to mend what was refused, so the refusal is not there on their return.
onUnmounted(() => (lists.infeasible = lists.job.error = undefined));
</script>

<template>
  <div class="screen rebalance">
    <div class="stack">
      <TargetsPanel class="grow" />
      <ListsPanel class="grow" />
    </div>
    <TradeListView v-if="settled && lists.shown" :key="lists.shown.id" :list="lists.shown" />
    <TargetView v-else-if="settled && portfolios.chosen" :target="portfolios.chosen" />
    <Panel v-else title="Trades">
      <EmptyState v-if="lists.job.running" tone="busy">
        Finding whole-lot trades that obey every rule…
        <template #actions><NButton @click="lists.job.stop">Stop</NButton></template>
      </EmptyState>
      <Conflict v-else-if="lists.infeasible" title="No trade list meets every rule" :infeasible="lists.infeasible" />
      <EmptyState v-else-if="lists.job.error" tone="bad" title="The trade list could not be built">
        {{ lists.job.error }}
        <template #actions><NButton @click="goTo('data')">Go to the data</NButton></template>
      </EmptyState>
      <EmptyState v-else title="Choose what to trade to">
        Pick a portfolio on the frontier and save it. It then appears here, ready to turn into trades.
        <template #actions><NButton type="primary" @click="goTo('frontier')">Open the frontier</NButton></template>
      </EmptyState>
    </Panel>
  </div>
</template>

<style scoped>
.rebalance {
  grid-template: minmax(0, 1fr) / clamp(290px, 20%, 380px) minmax(0, 1fr);
}
</style>
