<script setup lang="ts">
import { NCheckbox } from 'naive-ui';
import { computed, ref } from 'vue';
import NumberField from '../../components/NumberField.vue';
import { withEntry } from '../../entries.ts';
import { useData } from '../../stores/data.ts';
import { useMandates } from '../../stores/mandates.ts';
import { bandRules } from './bands.ts';

/** Without a group, the band holds in each. */
const { by, group } = defineProps<{ by: string; group?: string }>();

const data = useData();
const mandates = useMandates();
const rule = computed(() => bandRules(mandates.rules, by, group).at(0));
const subject = computed(() => group ?? `Each ${by}`);

/** A band with no limit is not a rule, so this holds the choice until it has one. */
const relativeToCome = ref(false);
const relative = computed(() => (rule.value ? rule.value.relative === true : relativeToCome.value));

function set(key: 'min' | 'max' | 'relative', value: number | true | undefined): void {
  const start = rule.value ?? { kind: 'exposure' as const, by, value: group, relative: relative.value || undefined };
  const next: typeof start & { min?: number; max?: number } = withEntry(start, key, value);
  relativeToCome.value = next.relative === true;
  if (next.min !== undefined || next.max !== undefined) mandates.putRule(next);
  else if (rule.value) void mandates.removeRule(rule.value);
}
</script>

<template>
  <td v-for="(words, key) in { min: 'at least', max: 'at most' } as const" :key>
    <NumberField
      class="limit"
      kind="percent"
      size="small"
      :label="`${subject} ${words}`"
      :value="rule?.[key]"
      @change="set(key, $event)"
    />
  </td>
  <td v-if="data.hasMembers || relative" class="relative">
    <NCheckbox
      size="small"
      :aria-label="`${subject} against the benchmark`"
      :aria-labelledby="undefined"
      :checked="relative"
      @update:checked="set('relative', $event || undefined)"
    />
  </td>
</template>

<style scoped>
.limit {
  width: 62px;
}
.relative {
  text-align: center;
}
</style>
