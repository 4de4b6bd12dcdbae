<script setup lang="ts">
import ToneIcon from './ToneIcon.vue';
import { TONES, type Tone } from './tones.ts';

defineProps<{ tone: Tone }>();
</script>

<template>
  <div class="notice row" :role="tone === 'bad' ? 'alert' : 'status'" :style="{ background: TONES[tone].ground }">
    <ToneIcon :tone :size="15" />
    <div class="grow"><slot /></div>
    <slot name="actions" />
  </div>
</template>

<style scoped>
.notice {
  flex: none;
  min-height: 34px;
  padding: 5px 8px 5px 12px;
  font-size: 12px;
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
