<script setup lang="ts">
import { NButton } from 'naive-ui';
import type { SavedPortfolio } from '../../../service/api.ts';
import EmptyState from '../../components/EmptyState.vue';
import Loading from '../../components/Loading.vue';
import Panel from '../../components/Panel.vue';
import PickList from '../../components/PickList.vue';
import ProofStatus from '../../components/ProofStatus.vue';
import Status from '../../components/Status.vue';
import { counted, moment, percent, periodLabel } from '../../format.ts';
import { confirmed } from '../../shell/feedback.ts';
import { useData } from '../../stores/data.ts';
import { useMandates } from '../../stores/mandates.ts';
import { usePortfolios } from '../../stores/portfolios.ts';
import { useTradeLists } from './trade-lists.ts';

const data = useData();
const mandates = useMandates();
const portfolios = usePortfolios();
const lists = useTradeLists();

async function remove({ id, name }: SavedPortfolio): Promise<void> {
  const question = {
    title: `Delete “${name}”?`,
    detail: 'Its trade lists are kept. This cannot be undone.',
    action: 'Delete portfolio',
  };
  if (!(await confirmed(question))) return;
  await portfolios.remove(id);
  await lists.list.reload();
}
</script>

<template>
  <Panel title="Saved portfolios">
    <template #actions>
      <NButton
        size="small"
        type="primary"
        :disabled="!portfolios.chosen || !data.hasHoldings || lists.job.running"
        @click="portfolios.chosen && lists.build(portfolios.chosen.id)"
      >
        Build trade list
      </NButton>
    </template>
    <Loading v-if="!portfolios.list.value" :resource="portfolios.list" what="the portfolios" />
    <EmptyState v-else-if="portfolios.all.length === 0" class="small">Save one on the Frontier screen.</EmptyState>
    <PickList
      v-else
      v-slot="{ item }"
      :items="portfolios.all"
      :chosen-id="portfolios.chosen?.id"
      :name-of="({ name }) => name"
      @choose="({ id }) => lists.show(id)"
      @remove="remove"
    >
      Return {{ percent(item.portfolio.expectedReturn) }}, risk {{ percent(item.portfolio.risk) }}
      {{ periodLabel(item.period) }}<br />
      {{ counted(item.portfolio.weights.length, 'name') }} · {{ moment(item.createdAt) }}
      <span class="row">
        <ProofStatus :proof="item" />
        <Status
          v-if="mandates.changedSince(item)"
          tone="caution"
          :title="`${mandates.changedSince(item)} since it was saved under “${item.mandateName}”.`"
        >
          Stale
        </Status>
      </span>
    </PickList>
  </Panel>
</template>
