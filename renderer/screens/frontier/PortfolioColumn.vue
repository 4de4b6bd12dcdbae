<script setup lang="ts">
import type { FrontierView } from '../../../service/api.ts';
import EmptyState from '../../components/EmptyState.vue';
import ExposurePanel from '../../components/ExposurePanel.vue';
import { useGrouping } from '../../components/grouping.ts';
import HoldingsPanel from '../../components/HoldingsPanel.vue';
import Panel from '../../components/Panel.vue';
import PortfolioSummary from './PortfolioSummary.vue';
import { useSelection } from './selection.ts';

defineProps<{ view: FrontierView }>();

const selection = useSelection();
const { by } = useGrouping();
</script>

<template>
  <div class="stack">
    <PortfolioSummary class="fixed" :view />
    <template v-if="selection.portfolio">
      <ExposurePanel v-if="by" class="fixed" :weights="selection.portfolio.weights" />
      <HoldingsPanel class="grow" :weights="selection.portfolio.weights" proposed />
    </template>
    <Panel v-else class="grow" title="Holdings">
      <EmptyState v-if="selection.shortfall ?? selection.error" tone="caution" title="No portfolio here">
        {{ selection.shortfall ? `${selection.shortfall} Choose another place on the frontier.` : selection.error }}
      </EmptyState>
      <EmptyState v-else tone="busy">Looking up the portfolio…</EmptyState>
    </Panel>
  </div>
</template>

<style scoped>
.fixed {
  flex: none;
  max-height: 43%;
}
</style>
