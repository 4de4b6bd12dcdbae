<script setup lang="ts">
import ToneIcon from './ToneIcon.vue';
import type { Tone } from './tones.ts';

defineProps<{ title?: string; tone?: Tone }>();
</script>

<template>
  <div class="empty stack" :role="tone === 'bad' ? 'alert' : undefined">
    <ToneIcon v-if="tone" :tone :size="22" />
    <h3 v-if="title">{{ title }}</h3>
    <div class="muted"><slot /></div>
    <div v-if="$slots.actions" class="row"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty {
  flex: none;
  align-items: center;
  max-width: 520px;
  margin: auto;
  padding: 16px 20px;
  text-align: center;
  overflow-wrap: anywhere;
}
h3 {
  font-size: 14px;
}
.row {
  margin-top: 4px;
}
</style>
