import { defineStore } from 'pinia';
import { computed } from 'vue';
import { z } from 'zod';
import type { Calls, SavedPortfolio } from '../../service/api.ts';
import { api } from './api.ts';
import { useFunds } from './funds.ts';
import { usePreference } from './preferences.ts';
import { saves, useResource } from './resource.ts';

/** The open fund's saved portfolios, newest first, and the one chosen to trade to. */
export const usePortfolios = defineStore('portfolios', () => {
  const funds = useFunds();
  const list = useResource(
    () => funds.currentId,
    (fundId) => api.call('listPortfolios', { fundId }),
  );
  const all = computed(() => list.value ?? []);
  const chosenId = usePreference(() => `portfolio:${funds.currentId}`, z.number(), 0);

  async function add(store: () => Promise<SavedPortfolio>): Promise<void> {
    chosenId.value = (await saves.run(store)).id;
    await list.reload();
  }

  async function remove(portfolioId: number): Promise<void> {
    await saves.run(() => api.call('deletePortfolio', { portfolioId }));
    await list.reload();
  }

  return {
    list,
    all,
    chosenId,
    save: (request: Parameters<Calls['savePortfolio']>[0]) => add(() => api.call('savePortfolio', request)),
    saveRated: (name: string) => add(() => api.call('saveRatedPortfolio', { fundId: funds.currentId!, name })),
    remove,
  };
});
