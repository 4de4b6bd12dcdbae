import { computed, ref, type ComputedRef, type WritableComputedRef } from 'vue';
import { titleOf } from '../format.ts';
import { useData } from '../stores/data.ts';
import { broadAttributes } from './exposures.ts';

/** The attribute that a table groups by, and those on offer. There is none until the securities are classified. */
export function useGrouping(): {
  by: WritableComputedRef<string | undefined>;
  options: ComputedRef<{ label: string; value: string }[]>;
} {
  const data = useData();
  const chosen = ref<string>();
  const offered = computed(() => broadAttributes(data.attributes, data.rows));
  return {
    by: computed({
      get: () => offered.value.find((name) => name === chosen.value) ?? offered.value.at(0),
      set: (name) => (chosen.value = name),
    }),
    options: computed(() => offered.value.map((value) => ({ label: titleOf(value), value }))),
  };
}
