import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Infeasible } from '../../../core/solve/types.ts';
import { api, host } from '../../stores/api.ts';
import { useFunds } from '../../stores/funds.ts';
import { useJob } from '../../stores/job.ts';
import { usePortfolios } from '../../stores/portfolios.ts';
import { saved, saves, useResource } from '../../stores/resource.ts';

/** The open fund's trade lists, newest first, and the one on show. */
export const useTradeLists = defineStore('trade-lists', () => {
  const funds = useFunds();
  const portfolios = usePortfolios();
  const job = useJob('rebalance');
  const list = useResource(
    () => funds.currentId,
    (fundId) => api.call('listTradeLists', { fundId }),
  );
  const all = computed(() => list.value ?? []);
  const shownId = ref<number>();
  const infeasible = shallowRef<Infeasible>();

  /** The list that the user picked, or else the latest for the chosen portfolio. */
  const shown = computed(
    () =>
      all.value.find(({ id }) => id === shownId.value) ??
      all.value.find(({ portfolioId }) => portfolioId === portfolios.chosen?.id),
  );

  function show(portfolioId: number | null, tradeListId?: number): void {
    job.abandon();
    infeasible.value = undefined;
    if (portfolioId !== null) portfolios.chosenId = portfolioId;
    shownId.value = tradeListId;
  }

  async function build(portfolioId: number): Promise<void> {
    await saved();
    const fundId = funds.currentId;
    if (fundId === undefined) return;
    infeasible.value = undefined;
    await job.start({ portfolioId }, (result) => {
      if ('conflict' in result) {
        infeasible.value = result;
      } else {
        list.put(fundId, [result, ...all.value]);
        shownId.value = result.id;
      }
    });
  }

  /** The file's name, unless the user cancels. */
  async function exportList(tradeListId: number): Promise<string | undefined> {
    const file = await api.call('exportTradeList', { tradeListId, layout: 'csv' });
    if (!(await host.saveFile(file))) return undefined;
    await saves.run(() => api.call('markExported', { tradeListId }));
    await list.reload();
    return file.name;
  }

  async function remove(tradeListId: number): Promise<void> {
    await saves.run(() => api.call('deleteTradeList', { tradeListId }));
    await list.reload();
  }

  watch([() => funds.currentId, () => portfolios.chosenId], () => show(null), { flush: 'sync' });

  return {
    job,
    list,
    all,
    infeasible,
    shown,
    show,
    build,
    exportList,
    remove,
  };
});
