<script setup lang="ts">
import type { StoredTradeList } from '../../../service/api.ts';
import EmptyState from '../../components/EmptyState.vue';
import Loading from '../../components/Loading.vue';
import Panel from '../../components/Panel.vue';
import PickList from '../../components/PickList.vue';
import { counted, moment, percent } from '../../format.ts';
import { confirmed } from '../../shell/feedback.ts';
import { useTradeLists } from './trade-lists.ts';

const lists = useTradeLists();

async function remove({ id, portfolioName, createdAt }: StoredTradeList): Promise<void> {
  const detail = `It was built for “${portfolioName}” on ${moment(createdAt)}. This cannot be undone.`;
  if (await confirmed({ title: 'Delete this trade list?', detail, action: 'Delete list' })) await lists.remove(id);
}
</script>

<template>
  <Panel title="Trade lists">
    <Loading v-if="!lists.list.value" :resource="lists.list" what="the trade lists" />
    <EmptyState v-else-if="lists.all.length === 0" class="small">Every list that you build is kept here.</EmptyState>
    <PickList
      v-else
      v-slot="{ item }"
      :items="lists.all"
      :chosen-id="lists.infeasible || lists.job.error || lists.job.running ? undefined : lists.shown?.id"
      :name-of="({ portfolioName }) => `Trades to ${portfolioName}`"
      @choose="({ id, portfolioId }) => lists.show(portfolioId, id)"
      @remove="remove"
    >
      {{ counted(item.trades.length, 'trade') }}, turnover {{ percent(item.turnover, 1) }}<br />
      {{ moment(item.createdAt) }} · {{ item.exportedAt ? 'Exported' : 'Not exported' }}
    </PickList>
  </Panel>
</template>
