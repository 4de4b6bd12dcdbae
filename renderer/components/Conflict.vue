<script setup lang="ts">
import { NButton } from 'naive-ui';
import type { Infeasible } from '../../core/solve/types.ts';
import { goTo } from '../stores/place.ts';
import EmptyState from './EmptyState.vue';

defineProps<{ title: string; infeasible: Infeasible }>();
</script>

<template>
  <EmptyState tone="bad" :title>
    {{ infeasible.message }}
    <template #actions>
      <NButton type="primary" @click="goTo('mandate')">Edit the mandate</NButton>
      <slot />
    </template>
  </EmptyState>
</template>
