<script setup lang="ts" generic="Item extends { id: number }">
import { Trash } from '@lucide/vue';
import IconButton from './IconButton.vue';

defineProps<{ items: Item[]; chosenId?: number; nameOf: (item: Item) => string }>();
defineEmits<{ choose: [item: Item]; remove: [item: Item] }>();
</script>

<template>
  <ul>
    <li v-for="item in items" :key="item.id" class="row" :class="{ chosen: item.id === chosenId }">
      <button class="bare grow" :aria-current="item.id === chosenId" @click="$emit('choose', item)">
        <strong class="one-line" :title="nameOf(item)">{{ nameOf(item) }}</strong>
        <span class="muted small"><slot :item /></span>
      </button>
      <IconButton :icon="Trash" :label="`Delete ${nameOf(item)}`" @click="$emit('remove', item)" />
    </li>
  </ul>
</template>

<style scoped>
li {
  gap: 0;
  padding-right: 6px;
  border-bottom: 1px solid var(--line);
}
li:hover {
  background: var(--raised);
}
li.chosen {
  background: var(--accentSoft);
  box-shadow: inset 3px 0 var(--accent);
}
.bare {
  display: grid;
  padding: 7px 0 7px 12px;
}
</style>
