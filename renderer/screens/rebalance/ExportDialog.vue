<script setup lang="ts">
import type { StoredTradeList } from '../../../service/api.ts';
import OrderFileDialog from './OrderFileDialog.vue';
import { useTradeLists } from './trade-lists.ts';

defineProps<{ list: StoredTradeList }>();

const lists = useTradeLists();
</script>

<template>
  <OrderFileDialog
    title="Export the trade list"
    :owner="list.fundId"
    :save="(layout, settings) => lists.exportList(list.id, layout, settings)"
  />
</template>
