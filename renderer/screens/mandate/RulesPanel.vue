<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { NButton, NDropdown } from 'naive-ui';
import { computed, nextTick, ref, useTemplateRef } from 'vue';
import { RULE_DEFINITIONS } from '../../../core/rules/registry.ts';
import EmptyState from '../../components/EmptyState.vue';
import Panel from '../../components/Panel.vue';
import { useMandates } from '../../stores/mandates.ts';
import RuleItem from './RuleItem.vue';

defineEmits<{ template: [] }>();

const mandates = useMandates();
const list = useTemplateRef('list');
const openId = ref<string>();
const kinds = Array.from(Map.groupBy(RULE_DEFINITIONS, familyOf), ([label, definitions]) => ({
  ...{ type: 'group', key: label, label },
  children: definitions.map((definition) => ({ key: RULE_DEFINITIONS.indexOf(definition), label: definition.title })),
}));
const checks = computed(() => new Map(mandates.review.value?.compliance?.rules.map((check) => [check.id, check])));

function familyOf({ needs, example }: (typeof RULE_DEFINITIONS)[number]): string {
  if (needs === 'trades') return 'Trading';
  return needs === 'model' || example.kind === 'weight-distance' ? 'Risk and the benchmark' : 'Holdings';
}

function faultOf(id: string): string | undefined {
  const feasibility = mandates.review.value?.feasibility;
  if (feasibility?.status === 'infeasible' && feasibility.conflict.includes(id)) return 'In conflict';
  if (feasibility?.status === 'invalid' && feasibility.message.includes(`Rule "${id}"`)) return 'Cannot be applied';
  return undefined;
}

async function add(index: number): Promise<void> {
  openId.value = mandates.putRule(RULE_DEFINITIONS[index].example);
  await nextTick();
  const added = list.value?.lastElementChild;
  added?.scrollIntoView({ block: 'nearest' });
  added?.querySelector('button')?.focus();
}
</script>

<template>
  <Panel title="Rules">
    <template #actions>
      <NDropdown
        trigger="click"
        placement="bottom-end"
        :options="kinds"
        size="small"
        scrollable
        :menu-props="() => ({ style: 'max-height: 60vh' })"
        @select="add"
      >
        <NButton size="small" type="primary"
          ><template #icon><Plus /></template>Add rule</NButton
        >
      </NDropdown>
    </template>
    <ul v-if="mandates.rules.length > 0" ref="list">
      <RuleItem
        v-for="rule in mandates.rules"
        :key="rule.id"
        :rule
        :fault="faultOf(rule.id)"
        :check="checks.get(rule.id)"
        :open="openId === rule.id"
        @update:open="openId = $event ? rule.id : undefined"
      />
    </ul>
    <EmptyState v-else title="No rules yet">
      The fund is long-only and fully invested, and nothing more. Add a rule, or take a set of them from a template.
      <template #actions><NButton @click="$emit('template')">Start from a template</NButton></template>
    </EmptyState>
  </Panel>
</template>
