<script setup lang="ts">
defineProps<{ label: string; hint?: string }>();
</script>

<template>
  <div class="labelled stack">
    <span class="muted small">{{ label }}</span>
    <slot />
    <span v-if="hint" class="muted small">{{ hint }}</span>
  </div>
</template>

<style scoped>
.labelled {
  gap: 3px;
}
</style>
