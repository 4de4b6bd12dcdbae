<script setup lang="ts">
import { NSelect } from 'naive-ui';

defineProps<{ label: string; options: { label: string; value: string | number; disabled?: boolean }[] }>();
</script>

<template>
  <NSelect
    :options
    :consistent-menu-width="false"
    role="group"
    :aria-label="label"
    :input-props="{ 'aria-label': label }"
  />
</template>
