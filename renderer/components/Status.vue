<script setup lang="ts">
import ToneIcon from './ToneIcon.vue';
import { TONES, type Tone } from './tones.ts';

defineProps<{ tone: Tone }>();
</script>

<template>
  <span class="status" :style="{ color: TONES[tone].colour }"><ToneIcon :tone :size="13" /><slot /></span>
</template>

<style scoped>
.status {
  display: inline-flex;
  flex: none;
  align-items: center;
  gap: 4px;
  font-size: 12px;
  font-weight: 500;
  vertical-align: top;
  white-space: nowrap;
}
</style>
