<script setup lang="ts">
import { useDropZone } from '@vueuse/core';
import { contentOf } from '../../host/browser-files.ts';
import { useFunds } from '../../stores/funds.ts';
import { useImports } from './imports.ts';

const funds = useFunds();
const imports = useImports();
const { isOverDropZone } = useDropZone(document.body, {
  checkValidity: (items) => [...items].some(({ kind }) => kind === 'file'),
  onDrop: (files) => files && imports.offer(() => Promise.all(files.map(contentOf))),
});
</script>

<template>
  <div v-if="isOverDropZone" class="drop">
    {{ funds.current ? `Drop to import into ${funds.current.name}` : 'Create a fund first, then drop its files' }}
  </div>
</template>

<style scoped>
.drop {
  position: fixed;
  inset: 8px;
  z-index: 10;
  display: grid;
  place-items: center;
  border: 2px dashed var(--accent);
  border-radius: 8px;
  background: color-mix(in srgb, var(--accentSoft) 90%, transparent);
  font-size: 16px;
  font-weight: 600;
  pointer-events: none;
}
</style>
