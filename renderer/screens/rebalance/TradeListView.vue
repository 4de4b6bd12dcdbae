<script setup lang="ts">
import { BookCheck, Download } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import { faultOf } from '../../../core/trading/soundness.ts';
import type { StoredTradeList } from '../../../service/api.ts';
import Notice from '../../components/Notice.vue';
import Panel from '../../components/Panel.vue';
import ProofStatus from '../../components/ProofStatus.vue';
import Status from '../../components/Status.vue';
import { duration, moment } from '../../format.ts';
import { onExport } from '../../shell/export-command.ts';
import { confirmed } from '../../shell/feedback.ts';
import { useMandates } from '../../stores/mandates.ts';
import BookDialog from './BookDialog.vue';
import ComplianceChange from './ComplianceChange.vue';
import ExportDialog from './ExportDialog.vue';
import ListFigures from './ListFigures.vue';
import { titleOfList } from './trade-lists.ts';
import TradesGrid from './TradesGrid.vue';

const { list } = defineProps<{ list: StoredTradeList }>();

const mandates = useMandates();
const dialog = ref<'export' | 'book'>();
const fault = computed(() => faultOf(list));
const staleBecause = computed(() => (list.bookedOn ? undefined : mandates.changedSince(list)));

async function startExport(): Promise<void> {
  if (fault.value) return;
  const question = list.bookedOn
    ? { title: 'Export a booked list?', detail: 'Its trades are already in the holdings. Do not send them twice.' }
    : staleBecause.value && {
        title: 'Export a stale list?',
        detail: `${staleBecause.value} since it was built, so its trades may no longer obey the rules.`,
      };
  if (!question || (await confirmed({ ...question, action: 'Export anyway' }))) dialog.value = 'export';
}

onExport(startExport);
</script>

<template>
  <div class="stack">
    <Panel class="fixed" :title="titleOfList(list)">
      <template #heading>
        <h2 class="one-line">{{ titleOfList(list) }}</h2>
        <Status v-if="list.edits.length > 0" tone="caution" title="Nothing is proved of an edited list.">Edited</Status>
        <template v-else>
          <ProofStatus :proof="list.built" />
          <span class="muted small">in {{ duration(list.built.seconds) }}</span>
        </template>
      </template>
      <template #actions>
        <span v-if="list.exportedAt" class="muted small">Exported {{ moment(list.exportedAt) }}</span>
        <Status v-if="list.bookedOn" tone="good">Booked as of {{ list.bookedOn }}</Status>
        <NButton v-else size="small" :disabled="!!fault" @click="dialog = 'book'">
          <template #icon><BookCheck /></template>Book…
        </NButton>
        <NButton size="small" type="primary" :disabled="!!fault" @click="startExport">
          <template #icon><Download /></template>Export…
        </NButton>
      </template>
      <Notice v-if="fault" tone="bad">{{ fault }}. Mend it or undo the edits before you export or book it.</Notice>
      <Notice v-if="staleBecause" tone="caution">
        <strong>Stale.</strong> {{ staleBecause }} since this list was built. Build it again before you trade.
      </Notice>
      <Notice v-for="warning in list.warnings" :key="warning" tone="caution">{{ warning }}</Notice>
      <ListFigures :list />
    </Panel>
    <TradesGrid class="grow" :list />
    <ComplianceChange class="fixed compliance" :before="list.complianceBefore" :after="list.compliance" />
    <ExportDialog v-if="dialog === 'export'" :list @close="dialog = undefined" />
    <BookDialog v-if="dialog === 'book'" :list @close="dialog = undefined" />
  </div>
</template>

<style scoped>
.fixed {
  flex: none;
}
.compliance {
  max-height: 27%;
}
</style>
