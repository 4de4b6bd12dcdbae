<script setup lang="ts">
import { NButton } from 'naive-ui';
import Modal from '../../components/Modal.vue';
import { useImports } from './imports.ts';
import ReadingProgress from './ReadingProgress.vue';

const { sorting } = useImports();
</script>

<template>
  <Modal title="Sorting the files" :width="520" guarded @close="sorting.abandon()">
    <div class="row">
      <ReadingProgress class="grow" :progress="sorting.progress" />
      <NButton @click="sorting.abandon()">Cancel</NButton>
    </div>
  </Modal>
</template>
