import { InputError } from '../../../core/errors.ts';
import type { Portfolio } from '../../../core/frontier/segment.ts';
import { riskCentre } from '../../../core/objectives/risk-basis.ts';
import { varianceOf } from '../../../core/risk/risk-model.ts';
import { optimise } from '../../../core/solve/optimise.ts';
import type { Inputs } from '../../../core/solve/types.ts';
import { exportTrades, LAYOUT_NAMES, type LayoutName } from '../../../core/trading/layouts/registry.ts';
import { buildTradeList } from '../../../core/trading/trade-list.ts';
import type { Trade, TradeList } from '../../../core/trading/types.ts';
import { valueHoldings } from '../../../core/universe/valuation.ts';
import { dot } from '../../../core/vectors.ts';
import { counted, list } from '../../../core/words.ts';
import { checkExportPath, writeExport } from '../export-file.ts';
import { duration, modelNotes, money, percentage, price, proofInWords, quantity, rate, risk } from '../format.ts';
import { loadInputs, requireHoldings } from '../inputs.ts';
import { EXIT, printWarning, type Report } from '../report.ts';
import { complianceTable, infeasibleReport, portfolioJson, contextJson } from '../results.ts';
import { prepareSearch, type SearchFlags } from '../search.ts';
import { figures, table } from '../tables.ts';

export interface RebalanceFlags extends SearchFlags {
  out?: string;
  layout?: string;
}

interface Measured extends Portfolio {
  totalVariance: number;
  trackingError: number | null;
}

export async function rebalance(file: string, flags: RebalanceFlags): Promise<Report> {
  const layout = layoutOf(flags);
  const search = prepareSearch(flags);
  const inputs = loadInputs(file);
  const { universe, mandate } = inputs;
  requireHoldings(inputs);
  const holdings = valueHoldings(universe).weights;
  if (flags.out !== undefined) checkExportPath(flags.out, inputs.paths);

  const started = performance.now();
  const optimum = await search((options) => optimise(inputs, options));
  if (optimum.status === 'infeasible') return infeasibleReport(mandate, optimum);
  const order = { universe, rules: mandate.rules, target: optimum.portfolio.weights };
  const trading = await search(({ signal, breathe }, progress) => {
    progress.update('rounding to whole lots');
    return buildTradeList(order, { signal, breathe });
  });
  if ('conflict' in trading) return infeasibleReport(mandate, trading);
  const seconds = (performance.now() - started) / 1000;

  const { weights, complianceBefore, compliance, trades, warnings, ...totals } = trading;
  warnings.forEach(printWarning);
  if (flags.out !== undefined) writeExport(flags.out, exportTrades(layout, { fund: mandate.name, trades }).bytes);

  const [before, target, after] = [holdings, order.target, weights].map((held) => measure(inputs, held));
  return {
    exitStatus: EXIT.result,
    json: () => ({
      ...{
        status: optimum.status,
        gap: optimum.gap,
        seconds,
        ...contextJson(inputs),
        ...portfolioJson(universe, after),
      },
      ...{ ...totals, trackingError: after.trackingError, trades },
      ...{ target: portfolioJson(universe, optimum.portfolio), complianceBefore, compliance },
      warnings: [...inputs.warnings, ...warnings],
    }),
    text: () => [
      `${mandate.name}: ${counted(trades.length, 'trade')} towards a target that is ${proofInWords(optimum)}, ` +
        `in ${duration(seconds)}.`,
      tradeTable(trades),
      totalsOf(trading),
      comparison({ Now: before, Target: target, 'After trades': after }),
      complianceTable(compliance),
      modelNotes(inputs),
      flags.out === undefined ? '' : `The trades are written to ${flags.out}.`,
    ],
  };
}

function layoutOf({ out, layout }: RebalanceFlags): LayoutName {
  const known = LAYOUT_NAMES.find((name) => name === (layout ?? 'csv'));
  if (!known) throw new InputError(`There is no layout "${layout}". Ambit writes ${list(LAYOUT_NAMES)}.`);
  if (layout !== undefined && out === undefined)
    throw new InputError('--layout needs --out, to say which file to write.');
  return known;
}

function measure({ universe: { benchmark }, model, mandate }: Inputs, weights: Float64Array): Measured {
  const totalVariance = varianceOf(model.risk, weights);
  return {
    weights,
    expectedReturn: dot(model.expectedReturns, weights),
    variance: varianceOf(model.risk, weights, riskCentre(mandate.objective, benchmark)),
    totalVariance,
    trackingError: benchmark ? Math.sqrt(varianceOf(model.risk, weights, benchmark)) : null,
  };
}

function tradeTable(trades: Trade[]): string {
  return table(trades, [
    { heading: 'Side', cell: ({ side }) => side, isText: true },
    { heading: 'Security', cell: ({ id }) => id, isText: true },
    { heading: 'Name', cell: ({ id, name }) => (name === id ? '' : name), isText: true },
    { heading: 'Quantity', cell: (trade) => quantity(trade.quantity) },
    { heading: 'Price', cell: (trade) => price(trade.price) },
    { heading: 'In', cell: ({ currency }) => currency, isText: true },
    { heading: 'Value', cell: ({ value }) => money(value) },
    { heading: 'Before', cell: ({ weightBefore }) => percentage(weightBefore) },
    { heading: 'After', cell: ({ weightAfter }) => percentage(weightAfter) },
  ]);
}

function totalsOf({ nav, cash, cost, turnover, distanceFromTarget }: TradeList): string {
  return figures({
    'Net asset value after costs': money(nav),
    Cash: money(cash),
    Costs: money(cost),
    'One-way turnover': percentage(turnover),
    'Distance from the target': percentage(distanceFromTarget),
  });
}

function comparison(portfolios: Record<string, Measured>): string {
  return table(Object.entries(portfolios), [
    { heading: '', cell: ([label]) => label, isText: true },
    { heading: 'Expected return', cell: ([, { expectedReturn }]) => rate(expectedReturn) },
    { heading: 'Risk', cell: ([, { totalVariance }]) => risk(totalVariance) },
    { heading: 'Tracking error', cell: ([, { trackingError }]) => rate(trackingError) },
  ]);
}
