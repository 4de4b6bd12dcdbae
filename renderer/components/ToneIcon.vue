<script setup lang="ts">
import { TONES, type Tone } from './tones.ts';

const { size = 14 } = defineProps<{ tone: Tone; size?: number }>();
</script>

<template>
  <component :is="TONES[tone].icon" :size :color="TONES[tone].colour" :class="{ spinning: tone === 'busy' }" />
</template>
