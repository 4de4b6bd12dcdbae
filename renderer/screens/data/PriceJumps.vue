<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import Notice from '../../components/Notice.vue';
import { counted } from '../../format.ts';
import { useQuality } from '../../stores/quality.ts';
import QualityDialog from './QualityDialog.vue';

const { report } = useQuality();
const open = ref(false);

// An optimiser takes an unadjusted split for a return and buys it, so the finding follows the user to the results.
const jumps = computed(() => report.value?.findings.filter(({ issue }) => issue === 'jump').length ?? 0);
</script>

<template>
  <Notice v-if="jumps > 0" tone="caution">
    The history of {{ counted(jumps, 'security', 'securities') }} has a jump. If it is an unadjusted split, the
    estimates are wrong.
    <template #actions><NButton size="tiny" @click="open = true">Review the data</NButton></template>
  </Notice>
  <QualityDialog v-if="open && report.value" :report="report.value" @close="open = false" />
</template>
