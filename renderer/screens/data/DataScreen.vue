<script setup lang="ts">
import Loading from '../../components/Loading.vue';
import { useData } from '../../stores/data.ts';
import ModelPanel from './ModelPanel.vue';
import SecuritiesPanel from './SecuritiesPanel.vue';
import SourcesPanel from './SourcesPanel.vue';

const { resource } = useData();
</script>

<template>
  <div v-if="resource.value" class="screen data">
    <div class="stack">
      <SourcesPanel class="sources" :sources="resource.value.sources" />
      <ModelPanel class="grow" :fund-data="resource.value" />
    </div>
    <SecuritiesPanel :fund-data="resource.value" />
  </div>
  <div v-else class="screen"><Loading :resource what="the fund's data" /></div>
</template>

<style scoped>
.data {
  grid-template: minmax(0, 1fr) / clamp(300px, 20%, 380px) minmax(0, 1fr);
}
.sources {
  flex: none;
  max-height: 58%;
}
</style>
