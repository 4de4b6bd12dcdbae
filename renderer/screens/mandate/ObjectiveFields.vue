<script setup lang="ts">
import { computed } from 'vue';
import {
  OBJECTIVE_DEFINITIONS,
  objectiveDefinitionOf,
  objectiveSchema,
  type Objective,
} from '../../../core/objectives/registry.ts';
import Choice from '../../components/Choice.vue';
import Labelled from '../../components/Labelled.vue';
import NumberField from '../../components/NumberField.vue';
import { withEntry } from '../../entries.ts';
import { useData } from '../../stores/data.ts';
import { useMandates } from '../../stores/mandates.ts';

const { objective } = defineProps<{ objective: Objective }>();

const data = useData();
const mandates = useMandates();
const kinds = OBJECTIVE_DEFINITIONS.map(({ title, example }) => ({ value: example.kind, label: title }));
const bases = computed(() => [
  { value: 'total', label: 'Total risk' },
  {
    value: 'active',
    label: data.hasBenchmark ? 'Tracking error' : 'Tracking error (needs a benchmark)',
    disabled: !data.hasBenchmark,
  },
]);
const values = computed(() => objective as unknown as Record<string, number | undefined>);

function set(next: Objective): Promise<void> {
  return mandates.edit('change of objective', { objective: next });
}

function problemWith(key: string, value: number | undefined, optional?: boolean): string | undefined {
  if (value === undefined && !optional) return 'it needs a value';
  return objectiveSchema.safeParse(withEntry(objective, key, value)).error?.issues[0].message;
}
</script>

<template>
  <div class="objective padded" role="group" aria-label="Objective and risk">
    <Labelled label="Objective">
      <Choice
        label="Objective"
        :value="objective.kind"
        :options="kinds"
        @update:value="
          (kind: Objective['kind']) => set(withEntry(objectiveDefinitionOf({ kind }).example, 'risk', objective.risk))
        "
      />
    </Labelled>
    <Labelled label="Risk measured as">
      <Choice
        label="Risk measured as"
        :value="objective.risk ?? 'total'"
        :options="bases"
        @update:value="set({ ...objective, risk: $event })"
      />
    </Labelled>
    <Labelled v-for="{ key, label, input, optional } in objectiveDefinitionOf(objective).fields" :key :label>
      <NumberField
        :label
        :kind="input"
        :unit="input === 'percent' ? data.per : ''"
        :placeholder="optional ? 'None' : ''"
        :value="values[key]"
        :check="(value) => problemWith(key, value, optional)"
        @change="set(withEntry(objective, key, $event))"
      />
    </Labelled>
  </div>
</template>

<style scoped>
.objective {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 8px;
}
</style>
