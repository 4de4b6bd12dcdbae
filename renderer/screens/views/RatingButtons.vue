<script setup lang="ts">
import { RATINGS, type Rating } from './ratings.ts';

defineProps<{ id: string; rating: Rating }>();
defineEmits<{ rate: [rating: Rating] }>();
</script>

<template>
  <span class="ratings" @dblclick.stop>
    <button
      v-for="word in RATINGS"
      :key="word"
      class="bare"
      :class="word"
      tabindex="-1"
      :aria-label="`${word} ${id}`"
      :aria-pressed="word === rating"
      @click="$emit('rate', word)"
    >
      {{ word }}
    </button>
  </span>
</template>

<style scoped>
.ratings {
  display: inline-flex;
  gap: 2px;
}
button {
  padding: 0 7px;
  border-radius: 3px;
  color: var(--muted);
  line-height: 18px;
}
button:hover {
  color: var(--text);
}
[aria-pressed='true'] {
  background: var(--line);
  color: var(--text);
  font-weight: 600;
}
.Buy[aria-pressed='true'] {
  background: var(--good);
  color: var(--surface);
}
.Sell[aria-pressed='true'] {
  background: var(--bad);
  color: var(--surface);
}
</style>
