<script setup lang="ts">
import { NButton, NProgress } from 'naive-ui';
import { computed } from 'vue';
import EmptyState from '../../components/EmptyState.vue';
import ListButton from '../../components/ListButton.vue';
import Loading from '../../components/Loading.vue';
import Notice from '../../components/Notice.vue';
import Panel from '../../components/Panel.vue';
import { onExport } from '../../shell/export-command.ts';
import { reportFailure } from '../../shell/feedback.ts';
import { host } from '../../stores/api.ts';
import InputsPanel from './InputsPanel.vue';
import ResultView from './ResultView.vue';
import { useStudies } from './studies.ts';

const GROUPS = ['Evidence', 'Planning', 'Specialist'];

const studies = useStudies();
const groups = computed(() =>
  GROUPS.map((name) => ({ name, members: studies.all.value?.filter(({ group }) => group === name) ?? [] })).filter(
    ({ members }) => members.length > 0,
  ),
);
const job = computed(() => (studies.jobKind === studies.current?.kind ? studies.job : undefined));

async function exportRun(): Promise<void> {
  if (studies.lastRun) await host.saveFile(studies.lastRun.workbook);
}

onExport(exportRun);
</script>

<template>
  <div v-if="studies.current" class="screen studies">
    <Panel title="Studies">
      <template v-for="{ name, members } in groups" :key="name">
        <h3 class="muted small">{{ name }}</h3>
        <ul>
          <li v-for="study in members" :key="study.kind">
            <ListButton :current="study === studies.current" @click="studies.chosenKind = study.kind">
              {{ study.title }}
              <span v-if="studies.job.running && studies.jobKind === study.kind" class="muted small">Running</span>
            </ListButton>
          </li>
        </ul>
      </template>
    </Panel>
    <InputsPanel :key="studies.current.kind" :study="studies.current" />
    <div class="stack">
      <Panel :title="studies.current.title" class="heading">
        <template #actions>
          <NButton size="small" :disabled="!studies.lastRun" @click="exportRun">Export</NButton>
          <NButton v-if="job?.running" size="small" :loading="job.stopping" @click="job.stop()">Stop</NButton>
          <NButton
            v-else
            size="small"
            type="primary"
            :disabled="studies.job.running"
            @click="studies.run().catch(reportFailure)"
            >Run</NButton
          >
        </template>
        <div v-if="job?.running" class="row padded" role="status">
          <NProgress class="grow" :percentage="100 * (job.progress?.share ?? 0)" :show-indicator="false" :height="4" />
          <span class="grow muted small one-line">{{ job.progress?.doing ?? 'Starting' }}</span>
        </div>
        <p v-else class="padded muted small">
          {{ studies.current.question }}
          <template v-if="!studies.current.usesFund">It uses only these inputs, and not the open fund.</template>
        </p>
        <Notice v-if="job?.error" tone="bad">{{ job.error }}</Notice>
        <Notice v-if="studies.stale && !job?.running" tone="caution">
          {{ studies.stale }} since this result. Run the study again.
        </Notice>
      </Panel>
      <div v-if="studies.lastRun" :key="studies.current.kind" class="results grow" tabindex="0">
        <ResultView :result="studies.lastRun.result" />
      </div>
      <EmptyState v-else-if="!job?.running" title="No result yet">Check the inputs, then press Run.</EmptyState>
    </div>
  </div>
  <div v-else class="screen"><Loading :resource="studies.all" what="the studies" /></div>
</template>

<style scoped>
.studies {
  grid-template: minmax(0, 1fr) / 200px 310px minmax(0, 1fr);
}
h3 {
  padding: 8px 12px 4px;
  border-bottom: 1px solid var(--line);
  background: var(--raised);
}
.heading {
  flex: none;
}
.results {
  overflow: auto;
}
</style>
