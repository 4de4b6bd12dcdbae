<script setup lang="ts">
defineProps<{ current: boolean }>();
</script>

<template>
  <button class="bare" :aria-current="current"><slot /></button>
</template>

<style scoped>
button {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 2px;
  width: 100%;
  padding: 7px 12px;
  border-bottom: 1px solid var(--line);
}
button:hover {
  background: var(--raised);
}
button[aria-current='true'] {
  background: var(--accentSoft);
  box-shadow: inset 3px 0 var(--accent);
}
</style>
