<script setup lang="ts">
import { computed } from 'vue';
import type { Compliance } from '../../../core/mandate/check.ts';
import { byUrgency, reading } from '../../components/compliance.ts';
import ComplianceStatus from '../../components/ComplianceStatus.vue';
import EmptyState from '../../components/EmptyState.vue';
import Panel from '../../components/Panel.vue';

const { before, after } = defineProps<{ before: Compliance; after: Compliance }>();

const rows = computed(() =>
  byUrgency(before.rules).map((was) => ({ was, checks: [was, ...after.rules.filter(({ id }) => id === was.id)] })),
);
</script>

<template>
  <Panel title="Compliance">
    <template #actions>
      <span class="row overall muted small">
        Before <ComplianceStatus :status="before.status" /> After <ComplianceStatus :status="after.status" />
      </span>
    </template>
    <table v-if="rows.length > 0" class="table">
      <thead>
        <tr>
          <th>Rule</th>
          <th colspan="3">Before the trades</th>
          <th colspan="3">After them</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ was, checks } in rows" :key="was.id">
          <td class="elastic">{{ was.sentence }}</td>
          <template v-for="(check, index) in checks" :key="index">
            <td><ComplianceStatus :status="check.status" :title="check.reason" /></td>
            <td class="figure">{{ reading(check, 'value') }}</td>
            <td class="subject one-line muted" :title="check.subject ?? ''">{{ check.subject }}</td>
          </template>
        </tr>
      </tbody>
    </table>
    <EmptyState v-else class="small">The mandate has no rules to check.</EmptyState>
  </Panel>
</template>

<style scoped>
.overall {
  margin-right: 6px;
}
.subject {
  max-width: 13vw;
}
</style>
