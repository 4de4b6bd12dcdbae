<script setup lang="ts">
import { NModal } from 'naive-ui';

defineProps<{
  title: string;
  /** In pixels. */
  width: number;
  /** A cross, for a dialog that has no button to close it. */
  closable?: boolean;
  /** A click outside it does nothing, because closing it would lose work. */
  guarded?: boolean;
}>();
defineEmits<{ close: [] }>();
</script>

<template>
  <NModal
    show
    preset="card"
    size="small"
    :title
    :aria-label="title"
    :closable
    :mask-closable="!guarded"
    :style="{ width: `${width}px`, maxWidth: '94vw' }"
    @update:show="$emit('close')"
  >
    <slot />
  </NModal>
</template>
