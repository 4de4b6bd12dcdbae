import { InputError } from '../../../core/errors.ts';
import { settingOf } from '../../../core/mandate/setting.ts';
import { ledgerOf } from '../../../core/tax/ledger.ts';
import { standingOfLots } from '../../../core/tax/standing.ts';
import { taxTermsInWords } from '../../../core/tax/terms.ts';
import { termInWords } from '../../../core/tax/words.ts';
import { withPlan } from '../../../core/trading/plan.ts';
import { valueHoldings } from '../../../core/universe/valuation.ts';
import { counted, list } from '../../../core/words.ts';
import { money, price, quantity } from '../format.ts';
import { loadFund, requireHoldings } from '../inputs.ts';
import { EXIT, type Report } from '../report.ts';
import { table } from '../tables.ts';

export function lots(file: string, { tradeDate, harvest }: { tradeDate?: string; harvest?: boolean }): Report {
  const fund = loadFund(file);
  requireHoldings(fund);
  valueHoldings(fund.universe);
  const universe = settingOf(fund.universe, withPlan(fund.mandate, { trading: { tradeDate } }));
  const ledger = ledgerOf(universe);
  if (!ledger) throw new InputError(`${file} has no trading.tax, and this command needs its rates.`);
  const { date, terms, barred } = ledger;
  const shown = standingOfLots(universe, ledger).filter((lot) => !harvest || lot.harvest);
  return {
    exitStatus: EXIT.result,
    json: () => ({ date, terms, barred, lots: shown, warnings: fund.warnings }),
    text: () => [
      `${fund.mandate.name}: ${counted(shown.length, 'tax lot')}${harvest ? ' to harvest' : ''} on ${date}. ${taxTermsInWords(terms)}.`,
      table(shown, [
        { heading: 'Security', cell: ({ id }) => id, isText: true },
        { heading: 'Acquired', cell: ({ acquired }) => acquired, isText: true },
        { heading: 'Quantity', cell: (lot) => quantity(lot.quantity) },
        { heading: 'Unit cost', cell: ({ unitCost }) => price(unitCost) },
        { heading: 'Value', cell: ({ value }) => money(value) },
        { heading: 'Gain', cell: ({ gain }) => money(gain) },
        { heading: 'Tax if sold', cell: ({ tax }) => money(tax) },
        { heading: 'Term', cell: termInWords, isText: true },
        { heading: 'Long from', cell: (lot) => (lot.term === 'short' ? lot.longTermFrom : ''), isText: true },
        { heading: 'Harvest', cell: (lot) => (lot.harvest ? 'yes' : ''), isText: true },
      ]),
      barred.length > 0 ? `The wash-sale window bars buying ${list(barred, Infinity)}.` : '',
    ],
  };
}
