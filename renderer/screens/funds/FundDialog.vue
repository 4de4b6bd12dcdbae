<script setup lang="ts">
import { ref } from 'vue';
import type { Fund } from '../../../service/api.ts';
import Choice from '../../components/Choice.vue';
import Labelled from '../../components/Labelled.vue';
import NameDialog from '../../components/NameDialog.vue';
import { useFunds } from '../../stores/funds.ts';
import { goTo } from '../../stores/place.ts';

const { fund } = defineProps<{ fund?: Fund }>();

const funds = useFunds();
const currency = ref(fund?.currency ?? funds.current?.currency ?? 'EUR');
const names = new Intl.DisplayNames('en-GB', { type: 'currency' });
const currencies = Intl.supportedValuesOf('currency').map((value) => ({
  value,
  label: `${value} – ${names.of(value)}`,
}));

async function submit(name: string): Promise<void> {
  const details = { name, currency: currency.value };
  if (fund) return funds.update(fund.id, details);
  await funds.create(details);
  goTo('data');
}
</script>

<template>
  <NameDialog
    :title="fund ? 'Edit fund' : 'New fund'"
    :action="fund ? 'Save' : 'Create fund'"
    :suggestion="fund?.name ?? ''"
    :submit
  >
    <Labelled label="Currency" :hint="fund && 'Changing it converts no price and no cash.'">
      <Choice v-model:value="currency" label="Currency" :options="currencies" filterable />
    </Labelled>
  </NameDialog>
</template>
