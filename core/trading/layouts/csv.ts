import Papa from 'papaparse';
import type { Trade } from '../types.ts';
import type { Layout } from './definition.ts';

const COLUMNS: Record<string, (trade: Trade, fund: string) => string | number> = {
  fund: (_trade, fund) => fund,
  id: ({ id }) => id,
  name: ({ name }) => name,
  side: ({ side }) => side,
  quantity: ({ quantity }) => quantity,
  price: ({ price }) => price,
  currency: ({ currency }) => currency,
  value: ({ value }) => value,
  cost: ({ cost }) => cost,
  weightBefore: ({ weightBefore }) => Number(weightBefore.toFixed(6)),
  weightAfter: ({ weightAfter }) => Number(weightAfter.toFixed(6)),
};

/** Without it, Excel reads UTF-8 in the machine's own code page. */
const BYTE_ORDER_MARK = '\uFEFF';
/** Text that a spreadsheet would run as a formula. It is written with an apostrophe in front. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

export const csv: Layout = {
  extension: 'csv',
  write({ fund, trades }) {
    const rows = trades.map((trade) => Object.values(COLUMNS).map((cell) => cell(trade, fund)));
    const text = Papa.unparse([Object.keys(COLUMNS), ...rows], {
      escapeFormulae: FORMULA,
      // Commas are quoted anyway. Spreadsheets in some countries split on these as well.
      quotes: (cell: unknown) => /[;\t]/.test(String(cell)),
    });
    return new TextEncoder().encode(`${BYTE_ORDER_MARK}${text}\r\n`);
  },
};
