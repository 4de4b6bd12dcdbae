<script setup lang="ts">
import type { StoredTradeList } from '../../../service/api.ts';
import OrderFileDialog from './OrderFileDialog.vue';
import { usePriceAge } from './price-age.ts';
import { useTradeLists } from './trade-lists.ts';

const { list } = defineProps<{ list: StoredTradeList }>();

const lists = useTradeLists();
const prices = usePriceAge(() => list);
</script>

<template>
  <OrderFileDialog
    title="Export the trade list"
    :warning="prices.warning"
    :owner="list.fundId"
    :save="(layout, settings) => lists.exportList(list.id, layout, settings)"
  />
</template>
