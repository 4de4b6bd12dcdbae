<script setup lang="ts" generic="Id extends string">
import Tabs from './Tabs.vue';

defineProps<{ tabs: Record<Id, string> }>();
const tab = defineModel<Id>({ required: true });
</script>

<template>
  <div class="screen tabbed">
    <div class="bar row">
      <Tabs v-model="tab" :tabs />
      <span class="grow" />
      <slot name="actions" />
    </div>
    <slot />
  </div>
</template>

<style scoped>
.tabbed {
  grid-template: 38px minmax(0, 1fr) / minmax(0, 1fr);
}
.bar {
  padding: 0 6px 0 12px;
  border: 1px solid var(--line);
  border-radius: 6px;
  background: var(--surface);
}
</style>
