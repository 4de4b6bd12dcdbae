<script setup lang="ts">
import { computed } from 'vue';
import type { ModelSettings } from '../../../core/estimation/settings.ts';
import type { FundData } from '../../../service/api.ts';
import Choice from '../../components/Choice.vue';
import Labelled from '../../components/Labelled.vue';
import NumberField from '../../components/NumberField.vue';
import Panel from '../../components/Panel.vue';
import Status from '../../components/Status.vue';
import { api } from '../../stores/api.ts';
import { useData } from '../../stores/data.ts';

const { fundData } = defineProps<{ fundData: FundData }>();

const ESTIMATES: { value: (ModelSettings['covariance'] & string) | 'automatic'; label: string }[] = [
  { value: 'automatic', label: 'Automatic' },
  { value: 'sample', label: 'Sample' },
  { value: 'exponential', label: 'Exponentially weighted' },
  { value: 'ledoit-wolf', label: 'Shrunk (Ledoit-Wolf)' },
];

const data = useData();
const estimated = computed(() => fundData.sources.some(({ kind }) => kind === 'prices' || kind === 'returns'));
const aboveZero = (value = 1): string | undefined => (value > 0 ? undefined : 'it must be above zero');

function set(change: ModelSettings): Promise<void> {
  return data.change('change of risk model', (fundId, { settings }) =>
    api.call('setModel', { fundId, settings: { ...settings, ...change } }),
  );
}

function chooseEstimate(choice: (typeof ESTIMATES)[number]['value']): Promise<void> {
  return set({ covariance: choice === 'automatic' ? undefined : choice, halfLife: undefined });
}
</script>

<template>
  <Panel title="Risk model">
    <template #actions>
      <Status class="state" :tone="fundData.model.ready ? 'good' : 'caution'">
        {{ fundData.model.ready ? 'Ready' : 'Not ready' }}
      </Status>
    </template>
    <div class="padded stack content">
      <div v-if="estimated" class="settings">
        <Labelled label="Covariance estimate">
          <Choice
            label="Covariance estimate"
            :value="fundData.settings.covariance ?? 'automatic'"
            :options="ESTIMATES"
            @update:value="chooseEstimate"
          />
        </Labelled>
        <Labelled label="Periods a year">
          <NumberField
            label="Periods a year"
            kind="number"
            placeholder="From dates"
            :value="fundData.settings.periodsPerYear"
            :check="aboveZero"
            @change="set({ periodsPerYear: $event })"
          />
        </Labelled>
        <Labelled v-if="fundData.settings.covariance === 'exponential'" label="Half-life">
          <NumberField
            label="Half-life"
            kind="number"
            unit="periods"
            placeholder="Default"
            :value="fundData.settings.halfLife"
            :check="aboveZero"
            @change="set({ halfLife: $event })"
          />
        </Labelled>
      </div>
      <template v-if="fundData.model.ready">
        <p v-for="note in fundData.model.notes" :key="note" class="small">{{ note }}</p>
      </template>
      <p v-else class="small">{{ fundData.model.reason }}</p>
    </div>
  </Panel>
</template>

<style scoped>
.state {
  margin-right: 6px;
}
.content {
  flex: none;
}
.settings {
  display: grid;
  grid-template-columns: 1fr 100px;
  gap: 8px;
}
</style>
