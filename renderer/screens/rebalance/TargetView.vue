<script setup lang="ts">
import type { SavedPortfolio } from '../../../service/api.ts';
import ExposurePanel from '../../components/ExposurePanel.vue';
import HoldingsPanel from '../../components/HoldingsPanel.vue';
import ReportButton from '../../components/report/ReportButton.vue';

defineProps<{ target: SavedPortfolio }>();
</script>

<template>
  <div class="target">
    <HoldingsPanel :weights="target.portfolio.weights" proposed>
      <ReportButton :subject="{ portfolioId: target.id }" />
    </HoldingsPanel>
    <ExposurePanel :weights="target.portfolio.weights" roomy />
  </div>
</template>

<style scoped>
.target {
  display: grid;
  grid-template: minmax(0, 1fr) / repeat(2, minmax(0, 1fr));
  gap: 8px;
}
</style>
