<script setup lang="ts">
import { Download } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import type { StoredTradeList } from '../../../service/api.ts';
import GridPanel from '../../components/grid/GridPanel.vue';
import Notice from '../../components/Notice.vue';
import Panel from '../../components/Panel.vue';
import Stat from '../../components/Stat.vue';
import { decimal, moment, percent, periodLabel } from '../../format.ts';
import { onExport } from '../../shell/export-command.ts';
import { announce, confirmed } from '../../shell/feedback.ts';
import { useFunds } from '../../stores/funds.ts';
import { useMandates } from '../../stores/mandates.ts';
import ComplianceChange from './ComplianceChange.vue';
import { tradeColumns } from './trade-columns.ts';
import { useTradeLists } from './trade-lists.ts';

const { list } = defineProps<{ list: StoredTradeList }>();

const RISK_FIGURES = { expectedReturn: 'Expected return', risk: 'Risk', trackingError: 'Tracking error' } as const;

const funds = useFunds();
const mandates = useMandates();
const lists = useTradeLists();
const currency = computed(() => funds.current?.currency ?? '');
const columns = computed(() =>
  tradeColumns(
    currency.value,
    list.trades.some(({ id, name }) => name && name !== id),
  ),
);
const staleBecause = computed(() => mandates.changedSince(list));

function total(side: 'buy' | 'sell'): string {
  return decimal(list.trades.reduce((sum, trade) => sum + (trade.side === side ? trade.value : 0), 0));
}

async function exportList(): Promise<void> {
  const detail = `${staleBecause.value} since it was built, so its trades may no longer obey the rules.`;
  if (staleBecause.value && !(await confirmed({ title: 'Export a stale list?', detail, action: 'Export anyway' })))
    return;
  const name = await lists.exportList(list.id);
  if (name) announce(`Exported ${name}.`);
}

onExport(exportList);
</script>

<template>
  <div class="stack">
    <Panel class="fixed" :title="`Trades to ${list.portfolioName}`">
      <template #actions>
        <span v-if="list.exportedAt" class="muted small">Exported {{ moment(list.exportedAt) }}</span>
        <NButton size="small" type="primary" @click="exportList"
          ><template #icon><Download /></template>Export CSV</NButton
        >
      </template>
      <Notice v-if="staleBecause" tone="caution">
        <strong>Stale.</strong> {{ staleBecause }} since this list was built. Build it again before you trade.
      </Notice>
      <Notice v-for="warning in list.warnings" :key="warning" tone="caution">{{ warning }}</Notice>
      <div class="figures padded">
        <Stat label="Purchases" :value="total('buy')" :unit="currency" />
        <Stat label="Sales" :value="total('sell')" :unit="currency" />
        <Stat label="Cost" :value="decimal(list.cost)" :unit="currency" />
        <Stat label="Turnover, one-way" :value="percent(list.turnover)" />
        <Stat label="Distance from target" :value="percent(list.distanceFromTarget)" />
        <Stat
          class="cash"
          label="Cash"
          :before="decimal(list.cashBefore)"
          :value="decimal(list.cash)"
          :unit="currency"
        />
        <template v-for="(label, key) in RISK_FIGURES" :key>
          <Stat
            v-if="list.after[key] !== null"
            :label
            :before="percent(list.before[key])"
            :value="percent(list.after[key])"
            :unit="periodLabel(list.period)"
            :title="`The target portfolio, before rounding to lots: ${percent(list.target[key])}`"
          />
        </template>
      </div>
    </Panel>
    <GridPanel
      class="grow"
      title="Trades"
      empty="No trade is needed: the fund is as near the target as whole lots allow."
      :rows="list.trades"
      :columns
      :id-of="({ id }) => id"
    />
    <ComplianceChange class="fixed compliance" :before="list.complianceBefore" :after="list.compliance" />
  </div>
</template>

<style scoped>
.fixed {
  flex: none;
}
.compliance {
  max-height: 28%;
}
.figures {
  display: grid;
  grid-template-columns: repeat(5, minmax(max-content, 1fr));
  gap: 6px 16px;
}
.cash {
  grid-column: span 2;
}
</style>
