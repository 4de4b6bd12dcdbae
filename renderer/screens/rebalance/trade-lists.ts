import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Infeasible } from '../../../core/solve/types.ts';
import { api, host } from '../../stores/api.ts';
import { useFunds } from '../../stores/funds.ts';
import { useJob } from '../../stores/job.ts';
import { saved, saves, useResource } from '../../stores/resource.ts';

/** The open fund's trade lists, newest first, and the one on show. */
export const useTradeLists = defineStore('trade-lists', () => {
  const funds = useFunds();
  const job = useJob('rebalance');
  const list = useResource(
    () => funds.currentId,
    (fundId) => api.call('listTradeLists', { fundId }),
  );
  const all = computed(() => list.value ?? []);
  const shownId = ref<number>();
  const infeasible = shallowRef<Infeasible>();

  function show(tradeListId?: number): void {
    job.abandon();
    infeasible.value = undefined;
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

  watch(
    () => funds.currentId,
    () => show(),
  );

  return {
    job,
    list,
    all,
    infeasible,
    shown: computed(() => all.value.find(({ id }) => id === shownId.value) ?? all.value.at(0)),
    show,
    build,
    exportList,
    remove,
  };
});
