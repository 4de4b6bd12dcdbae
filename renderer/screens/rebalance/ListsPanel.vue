<script setup lang="ts">
import type { StoredTradeList } from '../../../service/api.ts';
import EmptyState from '../../components/EmptyState.vue';
import Loading from '../../components/Loading.vue';
import Panel from '../../components/Panel.vue';
import PickList from '../../components/PickList.vue';
import { counted, moment, percent } from '../../format.ts';
import { confirmed } from '../../shell/feedback.ts';
import { titleOfList, useTradeLists } from './trade-lists.ts';

const emit = defineEmits<{ choose: [] }>();

const lists = useTradeLists();

function stateOf({ bookedOn, exportedAt }: StoredTradeList): string {
  if (bookedOn) return 'Booked';
  return exportedAt ? 'Exported' : 'Not exported';
}

async function remove({ id, createdAt }: StoredTradeList): Promise<void> {
  const detail = `It was built on ${moment(createdAt)}. The holdings stay as they are. This cannot be undone.`;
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
      :name-of="titleOfList"
      @choose="({ id }) => (lists.show(id), emit('choose'))"
      @remove="remove"
    >
      {{ counted(item.trades.length, 'trade') }}, turnover {{ percent(item.turnover, 1)
      }}{{ item.edits.length > 0 ? ', edited' : '' }}<br />
      {{ moment(item.createdAt) }} · {{ stateOf(item) }}
    </PickList>
  </Panel>
</template>
