<script setup lang="ts">
import { useResizeObserver } from '@vueuse/core';
import { onMounted, onUpdated, ref, shallowRef, useTemplateRef } from 'vue';

defineProps<{ title: string }>();

// A body that scrolls takes the focus, so that the keyboard can scroll it. Any other is no stop for the Tab key.
const body = useTemplateRef('body');
const parts = shallowRef<HTMLElement[]>([]);
const scrolls = ref(false);
const findParts = (): void => void (parts.value = [body.value!, ...(body.value!.children as Iterable<HTMLElement>)]);
onMounted(findParts);
onUpdated(findParts);
useResizeObserver(parts, () => {
  const { scrollHeight = 0, clientHeight = 0, scrollWidth = 0, clientWidth = 0 } = body.value ?? {};
  scrolls.value = scrollHeight > clientHeight || scrollWidth > clientWidth;
});
</script>

<template>
  <section class="panel" :aria-label="title">
    <header class="row">
      <slot name="heading"
        ><h2 class="one-line" :title>{{ title }}</h2></slot
      >
      <span class="grow" />
      <slot name="actions" />
    </header>
    <div ref="body" class="body" :tabindex="scrolls ? 0 : undefined"><slot /></div>
  </section>
</template>

<style scoped>
.panel {
  display: flex;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: 6px;
  background: var(--surface);
}
header {
  flex: none;
  gap: 6px;
  height: 36px;
  padding: 0 6px 0 12px;
  border-bottom: 1px solid var(--line);
  white-space: nowrap;
}
.body {
  display: flex;
  flex: 1 1 auto;
  flex-direction: column;
  min-height: 0;
  overflow: auto;
}
</style>
