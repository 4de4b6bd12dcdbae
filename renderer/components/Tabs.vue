<script setup lang="ts" generic="Id extends string">
const { tabs } = defineProps<{ tabs: Record<Id, string> }>();
const chosen = defineModel<Id>({ required: true });

function step(by: number, event: KeyboardEvent): void {
  const ids = Object.keys(tabs) as Id[];
  const index = (ids.indexOf(chosen.value) + by + ids.length) % ids.length;
  chosen.value = ids[index];
  (event.currentTarget as HTMLElement).querySelectorAll('button')[index].focus();
}
</script>

<template>
  <div class="tabs" role="tablist" @keydown.left="step(-1, $event)" @keydown.right="step(1, $event)">
    <button
      v-for="(title, id) in tabs"
      :key="id"
      class="bare"
      role="tab"
      :aria-selected="id === chosen"
      :tabindex="id === chosen ? 0 : -1"
      @click="chosen = id as Id"
    >
      {{ title }}
    </button>
  </div>
</template>

<style scoped>
.tabs {
  display: flex;
  align-self: stretch;
  gap: 18px;
}
button {
  color: var(--muted);
  font-weight: 600;
}
button:hover,
button[aria-selected='true'] {
  color: var(--text);
}
button[aria-selected='true'] {
  box-shadow: inset 0 -2px var(--accent);
}
</style>
