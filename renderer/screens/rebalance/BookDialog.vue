<script setup lang="ts">
import { NInput } from 'naive-ui';
import { ref } from 'vue';
import type { StoredTradeList } from '../../../service/api.ts';
import FormDialog from '../../components/FormDialog.vue';
import Labelled from '../../components/Labelled.vue';
import { counted, decimal } from '../../format.ts';
import { announce } from '../../shell/feedback.ts';
import { useTradeLists } from './trade-lists.ts';

const { list } = defineProps<{ list: StoredTradeList }>();

const lists = useTradeLists();
// Sweden writes its dates as ISO does, and this one is the user's own day, not Greenwich's.
const date = ref(new Date().toLocaleDateString('sv-SE'));

async function submit(): Promise<void> {
  await lists.book(list, date.value.trim());
  announce('The trades are booked.');
}
</script>

<template>
  <FormDialog title="Book the trades" action="Book" :ready="date.trim() !== ''" :submit>
    <p>
      The holdings change by {{ counted(list.trades.length, 'trade') }} at the list's prices and costs, and cash becomes
      {{ decimal(list.cash) }} {{ list.brief.currency }}. The earlier holdings are kept, and Undo brings them back.
    </p>
    <Labelled label="Holdings as of">
      <NInput v-model:value="date" placeholder="YYYY-MM-DD" :input-props="{ 'aria-label': 'Holdings as of' }" />
    </Labelled>
  </FormDialog>
</template>
