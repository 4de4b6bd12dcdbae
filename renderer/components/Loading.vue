<script setup lang="ts">
import { NButton } from 'naive-ui';
import type { Resource } from '../stores/resource.ts';
import EmptyState from './EmptyState.vue';

defineProps<{ resource: Resource<unknown>; what: string }>();
</script>

<template>
  <EmptyState v-if="resource.error" tone="bad" :title="`Could not load ${what}`">
    {{ resource.error }}
    <template #actions><NButton @click="resource.reload()">Try again</NButton></template>
  </EmptyState>
  <EmptyState v-else tone="busy">Loading {{ what }}…</EmptyState>
</template>
