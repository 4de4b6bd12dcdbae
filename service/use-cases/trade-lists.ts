import { z } from 'zod';
import { exportTrades, LAYOUT_NAMES } from '../../core/trading/layouts/registry.ts';
import { andThen, id, type CallHandlers, type JobHandlers } from './definition.ts';
import { finishedRules } from './drafts.ts';
import { inOrderOf } from './weights.ts';

const oneList = z.strictObject({ tradeListId: id });

export const tradeListCalls: CallHandlers<'listTradeLists' | 'exportTradeList' | 'markExported' | 'deleteTradeList'> = {
  listTradeLists: {
    request: z.strictObject({ fundId: id }),
    run: ({ fundId }, { store }) => store.tradeLists.list(store.funds.get(fundId).id),
  },

  exportTradeList: {
    request: oneList.extend({ layout: z.enum(LAYOUT_NAMES) }),
    run({ tradeListId, layout }, { store }) {
      const { fundId, trades, createdAt } = store.tradeLists.get(tradeListId);
      const fund = store.funds.get(fundId).name;
      const { extension, bytes } = exportTrades(layout, { fund, trades });
      return { name: `${fileStem(fund)}-trades-${createdAt.slice(0, 10)}-${tradeListId}.${extension}`, bytes };
    },
  },

  markExported: {
    request: oneList,
    run: ({ tradeListId }, { store }) => store.tradeLists.markExported(tradeListId),
  },

  deleteTradeList: {
    request: oneList,
    run({ tradeListId }, { store }) {
      store.tradeLists.delete(tradeListId);
      return null;
    },
  },
};

export const tradeListJobs: JobHandlers<'rebalance'> = {
  rebalance: {
    request: z.strictObject({ portfolioId: id }),
    start({ portfolioId }, workspace) {
      const { store, engine } = workspace;
      const { fundId, portfolio } = store.portfolios.get(portfolioId);
      const { draft, currency, snapshot, origin } = workspace.presentInputs(store.funds.get(fundId).mandateId);
      const request = {
        rules: finishedRules(draft),
        target: inOrderOf(snapshot.universe, portfolio.weights),
        currency,
      };
      return andThen(engine.start('rebalance', snapshot, request), (outcome) => {
        if ('conflict' in outcome) return outcome;
        const portfolioName = store.portfolios.get(portfolioId).name;
        return store.tradeLists.create({ fundId, portfolioId, portfolioName, ...origin, ...outcome });
      });
    },
  },
};

/** Letters and digits alone, which every file system accepts. */
function fileStem(name: string): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['fund'];
  return [...words.join('-')].slice(0, 50).join('');
}
