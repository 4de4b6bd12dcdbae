<script setup lang="ts">
import { NCheckbox } from 'naive-ui';
import { computed } from 'vue';
import type { Field } from '../../../core/rules/definition.ts';
import type { Rule } from '../../../core/rules/registry.ts';
import Choice from '../../components/Choice.vue';
import { groupOptions, optionsOf, securityOptions } from '../../components/choices.ts';
import Labelled from '../../components/Labelled.vue';
import NumberField from '../../components/NumberField.vue';
import { titleOf } from '../../format.ts';
import { useData } from '../../stores/data.ts';

const { rule, field } = defineProps<{ rule: Rule; field: Field }>();
const emit = defineEmits<{ change: [value: unknown] }>();

const data = useData();
const value = computed(() => (rule as Record<string, unknown>)[field.key]);
const by = computed(() => ('by' in rule ? rule.by : undefined));

const options = computed(() => {
  if (field.input === 'attribute') return data.attributes.map((name) => ({ value: name, label: titleOf(name) }));
  if (field.input === 'value') return by.value ? groupOptions(data.securities, by.value) : [];
  if (field.input === 'factor') return optionsOf(data.model?.ready ? data.model.factors : []);
  return securityOptions(data.securities);
});

const placeholder = computed(() => (!field.optional ? 'Choose' : field.input === 'attribute' ? 'Default' : 'All'));

function choose(choice: string | string[] | null): void {
  emit('change', field.optional && !choice?.length ? undefined : choice);
}
</script>

<template>
  <NCheckbox
    v-if="field.input === 'switch'"
    class="switch"
    :checked="value === true"
    @update:checked="emit('change', $event || undefined)"
  >
    {{ field.label }}
  </NCheckbox>
  <Labelled v-else :label="field.label" :class="field.input">
    <NumberField
      v-if="field.input === 'percent' || field.input === 'count' || field.input === 'number'"
      :label="field.label"
      :kind="field.input"
      :value="typeof value === 'number' ? value : undefined"
      :placeholder="field.optional ? 'No limit' : ''"
      :check="(number) => (number === undefined && !field.optional ? 'it needs a value' : undefined)"
      @change="emit('change', $event)"
    />
    <Choice
      v-else
      :label="field.label"
      :value="value || null"
      :options
      :placeholder
      :multiple="field.input === 'securities'"
      :clearable="field.optional"
      :disabled="field.input === 'value' && !by"
      filterable
      @update:value="choose"
    />
  </Labelled>
</template>

<style scoped>
.security,
.factor {
  grid-column: span 2;
}
.securities {
  grid-column: 1 / -1;
}
.switch {
  grid-column: span 2;
  align-self: end;
  margin-bottom: 3px;
}
</style>
