<script setup lang="ts">
import { NRadio, NRadioGroup } from 'naive-ui';
import { ref } from 'vue';
import { withIds } from '../../../core/mandate/mandate.ts';
import { sentenceOf } from '../../../core/rules/registry.ts';
import FormDialog from '../../components/FormDialog.vue';
import Status from '../../components/Status.vue';
import { useData } from '../../stores/data.ts';
import { useMandates } from '../../stores/mandates.ts';
import { TEMPLATES, type Template } from './templates.ts';

/** A template fills the mandate in force, or else makes a new one. */
const { fill } = defineProps<{ fill: boolean }>();

const data = useData();
const mandates = useMandates();
const chosen = ref(0);

function lacks({ needs }: Template): boolean {
  const has = {
    sectors: data.attributes.includes('sector'),
    'a benchmark': data.hasBenchmark,
    holdings: data.hasHoldings,
  };
  return needs !== undefined && !has[needs];
}

function submit(): Promise<void> {
  const { name, objective, rules } = TEMPLATES[chosen.value].mandate;
  const mandate = { name: mandates.unusedName(name), objective, rules: withIds(rules) };
  return fill ? mandates.edit(`template “${name}”`, mandate) : mandates.create(mandate);
}
</script>

<template>
  <FormDialog
    :title="fill ? 'Start from a template' : 'New mandate'"
    :action="fill ? 'Use template' : 'Create mandate'"
    :width="600"
    ready
    :submit
  >
    <NRadioGroup v-model:value="chosen" name="template" class="templates">
      <NRadio v-for="(template, index) in TEMPLATES" :key="index" class="template" :value="index">
        <span class="row">
          <strong>{{ template.mandate.name }}</strong>
          <Status v-if="lacks(template)" tone="caution">Needs {{ template.needs }}</Status>
        </span>
        <span class="muted small">
          {{ template.mandate.rules.map((rule) => `${sentenceOf(rule)}.`).join(' ') }} {{ template.note }}
        </span>
      </NRadio>
    </NRadioGroup>
  </FormDialog>
</template>

<style scoped>
.templates {
  max-height: calc(100vh - 170px);
  padding-left: 2px;
  overflow: auto;
}
.template {
  display: flex;
  padding: 8px 0;
  border-top: 1px solid var(--line);
}
</style>
