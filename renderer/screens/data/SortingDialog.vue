<script setup lang="ts">
import { NButton, NModal } from 'naive-ui';
import { useImports } from './imports.ts';
import ReadingProgress from './ReadingProgress.vue';

const { sorting } = useImports();
</script>

<template>
  <NModal
    show
    preset="card"
    size="small"
    title="Sorting the files"
    aria-label="Sorting the files"
    :style="{ width: '520px' }"
    :closable="false"
    :mask-closable="false"
    @update:show="sorting.abandon()"
  >
    <div class="row">
      <ReadingProgress class="grow" :progress="sorting.progress" />
      <NButton @click="sorting.abandon()">Cancel</NButton>
    </div>
  </NModal>
</template>
