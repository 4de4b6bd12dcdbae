<script setup lang="ts">
import { Ellipsis, Trash2 } from '@lucide/vue';
import { NButton, NDropdown, type DropdownOption } from 'naive-ui';
import { computed, ref } from 'vue';
import { fieldsInUse, type Draft, type StudyDescription, type TableInput } from '../../../core/studies/frame/fields.ts';
import Choice from '../../components/Choice.vue';
import IconButton from '../../components/IconButton.vue';
import Labelled from '../../components/Labelled.vue';
import NameDialog from '../../components/NameDialog.vue';
import Panel from '../../components/Panel.vue';
import { counted } from '../../format.ts';
import { announce, confirmed, reportFailure } from '../../shell/feedback.ts';
import { isSame, useStudies } from './studies.ts';
import StudyField from './StudyField.vue';
import TableDialog from './TableDialog.vue';

const { study } = defineProps<{ study: StudyDescription }>();
const studies = useStudies();
const naming = ref(false);
const editing = ref<string>();
const matching = computed(() => studies.saved.find(({ inputs }) => isSame(inputs, studies.inputs)));
const rowsOf = (key: string): Draft[] => (studies.inputs[key] as Draft[] | undefined) ?? [];

const COMMANDS: Record<string, () => Promise<unknown>> = {
  'Open a study file': studies.openFile,
  'Save as a study file': studies.saveFile,
  'Start again from the example': async () => studies.replace('return to the example', study.example),
};
const MENU: DropdownOption[] = Object.keys(COMMANDS).map((label) => ({ label, key: label }));

function obey(command: string): void {
  COMMANDS[command]().catch(reportFailure);
}

function edit(key: string, value: unknown): void {
  const after = { ...studies.inputs, [key]: value };
  if (!isSame(after, studies.inputs)) studies.replace(`change of ${study.fields[key].label}`, after, study.kind);
}

function load(id: number): void {
  const { name, inputs } = studies.saved.find((each) => each.id === id)!;
  studies.replace(`opening of ${name}`, inputs);
}

async function save(name: string): Promise<void> {
  const question = { title: `Replace “${name}”?`, detail: 'Inputs are saved under that name.', action: 'Replace' };
  const other = studies.saved.find((each) => each.name === name && each !== matching.value);
  if (other && !(await confirmed(question))) return;
  await studies.save(name);
  announce(`Saved “${name}”.`);
}

async function forget({ id, name }: { id: number; name: string }): Promise<void> {
  const question = { title: `Delete “${name}”?`, detail: 'The form keeps what it shows.', action: 'Delete' };
  if (await confirmed(question)) await studies.forget(id);
}
</script>

<template>
  <Panel title="Inputs">
    <template #actions>
      <NButton size="small" @click="naming = true">Save inputs</NButton>
      <NDropdown trigger="click" :options="MENU" @select="obey">
        <IconButton :icon="Ellipsis" label="More" />
      </NDropdown>
    </template>
    <div class="fields padded">
      <div v-if="studies.saved.length > 0" class="row wide">
        <Choice
          class="grow"
          size="small"
          label="Saved inputs"
          placeholder="Open saved inputs"
          :value="matching?.id ?? null"
          :options="studies.saved.map(({ id, name }) => ({ value: id, label: name }))"
          @update:value="load"
        />
        <IconButton v-if="matching" :icon="Trash2" :label="`Delete ${matching.name}`" @click="forget(matching)" />
      </div>
      <template v-for="[key, field] in fieldsInUse(study.fields, studies.inputs)" :key>
        <Labelled v-if="field.input === 'table'" class="wide" :label="field.label">
          <NButton size="small" :aria-label="`Edit ${field.label}`" @click="editing = key">
            {{ rowsOf(key).length > 0 ? `Edit ${counted(rowsOf(key).length, field.noun)}` : 'None: add some' }}
          </NButton>
        </Labelled>
        <Labelled
          v-else
          :class="{ wide: field.hint || !['percent', 'number', 'count'].includes(field.input) }"
          :label="field.input === 'flag' ? '' : field.label"
          :hint="field.hint"
        >
          <StudyField :field :label="field.label" :value="studies.inputs[key]" @change="edit(key, $event)" />
        </Labelled>
      </template>
    </div>
    <TableDialog
      v-if="editing"
      :field="study.fields[editing] as TableInput"
      :value="rowsOf(editing)"
      @change="edit(editing, $event)"
      @close="editing = undefined"
    />
    <NameDialog
      v-if="naming"
      title="Save inputs"
      action="Save"
      :suggestion="matching?.name ?? study.title"
      :submit="save"
      @close="naming = false"
    />
  </Panel>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  align-items: end;
  gap: 8px;
}
.wide {
  grid-column: 1 / -1;
}
</style>
