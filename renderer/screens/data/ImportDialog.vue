<script setup lang="ts">
import { computed, ref } from 'vue';
import Choice from '../../components/Choice.vue';
import FormDialog from '../../components/FormDialog.vue';
import Loading from '../../components/Loading.vue';
import Notice from '../../components/Notice.vue';
import { counted } from '../../format.ts';
import { api } from '../../stores/api.ts';
import { useData } from '../../stores/data.ts';
import { useResource } from '../../stores/resource.ts';
import { useImports, type WaitingFile } from './imports.ts';
import { fillsSamePart, KIND_ORDER, KINDS } from './kinds.ts';

const { waiting } = defineProps<{ waiting: WaitingFile }>();

const data = useData();
const imports = useImports();
const kind = ref(waiting.kind);
const kinds = KIND_ORDER.map((value) => ({ value, label: KINDS[value].title }));

// Asked afresh, because the files before this one may have changed what is wrong with it.
const preview = useResource(
  () => KIND_ORDER.indexOf(kind.value),
  () => api.call('previewImport', { fundId: waiting.fundId, file: waiting.file, kind: kind.value }),
);
const sound = computed(() => preview.value?.problems.every(({ severity }) => severity !== 'error') ?? false);
const replaced = computed(() => data.resource.value?.sources.find((source) => fillsSamePart(source.kind, kind.value)));

function submit(): Promise<void> {
  const { file } = waiting;
  return data.change(`import of ${file.name}`, (fundId) => api.call('importFile', { fundId, file, kind: kind.value }));
}
</script>

<template>
  <FormDialog
    :title="
      `Import ${waiting.file.name}` + (imports.behind > 0 ? ` (${counted(imports.behind, 'more file')} to come)` : '')
    "
    action="Import"
    :cancel="imports.behind > 0 ? 'Skip' : 'Cancel'"
    :ready="sound"
    :width="860"
    :submit
    @close="imports.dismiss"
  >
    <div class="row">
      <span>Read as</span>
      <Choice v-model:value="kind" class="kind" label="Kind of file" :options="kinds" />
      <span class="muted small">{{ KINDS[kind].layout }}</span>
    </div>
    <Loading v-if="!preview.value" :resource="preview" what="the preview" />
    <template v-else>
      <div v-if="preview.value.cells.length > 0" class="cells" tabindex="0" aria-label="The start of the file">
        <table class="table">
          <thead>
            <tr>
              <th v-for="(cell, column) in preview.value.cells[0]" :key="column" class="one-line">{{ cell }}</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="(cells, row) in preview.value.cells.slice(1)" :key="row">
              <td v-for="(cell, column) in cells" :key="column" class="one-line">{{ cell }}</td>
            </tr>
          </tbody>
        </table>
      </div>
      <div class="problems stack">
        <Notice v-if="sound" tone="good">{{ preview.value.summary }}</Notice>
        <Notice v-if="sound && replaced" tone="info"
          >It replaces what the fund has now ({{ replaced.fileName }}: {{ replaced.summary }}). You can undo
          this.</Notice
        >
        <Notice
          v-for="({ severity, message }, index) in preview.value.problems"
          :key="index"
          :tone="severity === 'error' ? 'bad' : 'caution'"
        >
          {{ message }}
        </Notice>
      </div>
      <p v-if="!sound" class="muted small">
        Nothing has been stored. Correct the file and import it again, or read it as another kind.
      </p>
    </template>
  </FormDialog>
</template>

<style scoped>
.kind {
  width: 180px;
}
.cells {
  max-height: 34vh;
  overflow: auto;
  border: 1px solid var(--line);
  border-radius: 4px;
  font-variant-numeric: tabular-nums;
}
.one-line {
  max-width: 200px;
}
.problems {
  gap: 4px;
  max-height: 26vh;
  overflow: auto;
}
</style>
