<script setup lang="ts">
import { ImageDown, Maximize, ZoomIn, ZoomOut } from '@lucide/vue';
import { NCheckbox } from 'naive-ui';
import { ref } from 'vue';
import { z } from 'zod';
import type { FrontierView } from '../../../service/api.ts';
import IconButton from '../../components/IconButton.vue';
import Panel from '../../components/Panel.vue';
import Tabs from '../../components/Tabs.vue';
import { requestExport } from '../../shell/export-command.ts';
import { usePreference } from '../../stores/preferences.ts';
import FrontierChart from './FrontierChart.vue';
import Jumps from './Jumps.vue';
import NameCountChart from './NameCountChart.vue';
import { useSelection } from './selection.ts';

defineProps<{ view: FrontierView }>();

const TABS = { frontier: 'Efficient frontier', names: 'Risk by number of names' };

const selection = useSelection();
const tab = ref<keyof typeof TABS>('frontier');
const allSecurities = usePreference('allSecurities', z.boolean(), false);
</script>

<template>
  <Panel title="Chart">
    <template #heading><Tabs v-model="tab" :tabs="TABS" /></template>
    <template #actions>
      <template v-if="tab === 'frontier'">
        <NCheckbox v-model:checked="allSecurities" size="small" :disabled="!!selection.zoom"
          >Fit all securities</NCheckbox
        >
        <IconButton :icon="ZoomIn" label="Zoom in" @click="selection.zoomBy(0.5)" />
        <IconButton :icon="ZoomOut" label="Zoom out" :disabled="!selection.zoom" @click="selection.zoomBy(2)" />
        <IconButton
          :icon="Maximize"
          label="Show the whole frontier"
          :disabled="!selection.zoom"
          @click="selection.zoom = undefined"
        />
      </template>
      <IconButton :icon="ImageDown" label="Save the chart as an image" @click="requestExport" />
    </template>
    <template v-if="tab === 'frontier'">
      <Jumps :view />
      <FrontierChart :view :all-securities />
    </template>
    <NameCountChart v-else :view />
  </Panel>
</template>
