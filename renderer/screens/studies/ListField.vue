<script setup lang="ts">
import { NInput } from 'naive-ui';
import { ref, watch } from 'vue';
import type { ListInput } from '../../../core/studies/frame/fields.ts';
import { messageOf } from '../../format.ts';
import { listAsTyped, parseList } from './typed-cells.ts';

const { field, value } = defineProps<{ field: ListInput; value?: number[]; label: string }>();
const emit = defineEmits<{ change: [value: number[] | undefined] }>();
const text = ref('');
const problem = ref<string>();

watch(
  () => listAsTyped(value, field.of),
  (typed) => ([text.value, problem.value] = [typed, undefined]),
  { immediate: true },
);

function commit(): void {
  try {
    const numbers = parseList(text.value, field.of);
    problem.value = undefined;
    emit('change', numbers.length > 0 ? numbers : undefined);
  } catch (error) {
    problem.value = messageOf(error);
  }
}
</script>

<template>
  <div>
    <NInput
      v-model:value="text"
      size="small"
      :placeholder="listAsTyped(field.default, field.of)"
      :status="problem ? 'error' : undefined"
      :input-props="{ 'aria-label': label, 'aria-invalid': !!problem }"
      @change="commit"
      @keydown.enter="commit"
    >
      <template v-if="field.of === 'percent'" #suffix><span class="muted small">%</span></template>
    </NInput>
    <span v-if="problem" class="problem" role="alert">Not saved: {{ problem }}.</span>
  </div>
</template>
