<script setup lang="ts">
import { CopyPlus, FileDown, FileUp, History, Pencil, Trash } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { ref } from 'vue';
import type { StoredMandate } from '../../../service/api.ts';
import IconButton from '../../components/IconButton.vue';
import Loading from '../../components/Loading.vue';
import NameDialog from '../../components/NameDialog.vue';
import Panel from '../../components/Panel.vue';
import { confirmed } from '../../shell/feedback.ts';
import { host } from '../../stores/api.ts';
import { useMandates } from '../../stores/mandates.ts';
import { useVersions } from '../../stores/versions.ts';
import BandsPanel from './BandsPanel.vue';
import MandateExportDialog from './MandateExportDialog.vue';
import ObjectiveFields from './ObjectiveFields.vue';
import RulesPanel from './RulesPanel.vue';
import TemplateDialog from './TemplateDialog.vue';
import TradingTermsDialog from './TradingTermsDialog.vue';
import Verdict from './Verdict.vue';
import VersionsDialog from './VersionsDialog.vue';

const mandates = useMandates();
const versions = useVersions();
const dialog = ref<'rename' | 'new' | 'fill' | 'add' | 'terms' | 'versions' | 'export'>();

function duplicate({ mandate }: StoredMandate): Promise<void> {
  return mandates.create({ ...mandate, name: mandates.unusedName(mandate.name) });
}

async function importFiles(): Promise<void> {
  for (const file of await host.chooseFiles()) await versions.importFile(file);
}

async function remove({ id, mandate }: StoredMandate): Promise<void> {
  const detail =
    'Another of the fund’s mandates comes into force. Its versions and records stay, and Versions can bring it back.';
  if (await confirmed({ title: `Delete “${mandate.name}”?`, detail, action: 'Delete mandate' }))
    await mandates.remove(id);
}
</script>

<template>
  <div v-if="mandates.current" :key="mandates.currentId" class="screen mandate">
    <Verdict class="across" />
    <div class="stack">
      <Panel class="heading" :title="mandates.current.mandate.name">
        <template #actions>
          <IconButton :icon="Pencil" label="Rename the mandate" @click="dialog = 'rename'" />
          <IconButton :icon="History" label="Versions of the mandate" @click="dialog = 'versions'" />
          <IconButton :icon="FileUp" label="Import a mandate file" @click="importFiles" />
          <IconButton :icon="FileDown" label="Export the mandate" @click="dialog = 'export'" />
          <IconButton :icon="CopyPlus" label="Duplicate the mandate" @click="duplicate(mandates.current)" />
          <IconButton
            :icon="Trash"
            label="Delete the mandate"
            :disabled="mandates.list.value?.length === 1"
            @click="remove(mandates.current)"
          />
          <NButton size="small" @click="dialog = 'terms'">Trading terms</NButton>
          <NButton size="small" @click="dialog = 'new'">New mandate</NButton>
        </template>
        <ObjectiveFields :objective="mandates.current.mandate.objective" />
      </Panel>
      <RulesPanel class="grow" @template="dialog = $event" />
    </div>
    <BandsPanel />
    <TradingTermsDialog v-if="dialog === 'terms'" @close="dialog = undefined" />
    <NameDialog
      v-if="dialog === 'rename'"
      title="Rename the mandate"
      action="Rename"
      :suggestion="mandates.current.mandate.name"
      :submit="(name) => mandates.edit('renaming', { name })"
      @close="dialog = undefined"
    />
  </div>
  <div v-else class="screen"><Loading :resource="mandates.list" what="the mandates" /></div>
  <VersionsDialog v-if="dialog === 'versions'" @close="dialog = undefined" />
  <MandateExportDialog v-if="dialog === 'export'" @close="dialog = undefined" />
  <TemplateDialog
    v-if="dialog === 'new' || dialog === 'fill' || dialog === 'add'"
    :use="dialog"
    @close="dialog = undefined"
  />
</template>

<style scoped>
.mandate {
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) minmax(0, 1.1fr);
}
.across {
  grid-column: 1 / -1;
}
.heading {
  flex: none;
}
</style>
