<script setup lang="ts">
defineProps<{ title: string }>();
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
    <div class="body"><slot /></div>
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
