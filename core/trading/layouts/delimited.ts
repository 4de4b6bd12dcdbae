import Papa from 'papaparse';
import { plainNumber } from './orders.ts';

export type Cell = string | number | undefined;

/** Text that a spreadsheet would run as a formula. It is written with an apostrophe in front. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

/** Without it, Excel reads UTF-8 in the machine's own code page. Order systems may not expect it. */
export const BYTE_ORDER_MARK = '\uFEFF';

/** Lines that each end in CR LF. Text stays text and in its own field, and a negative number stays a number. */
export function delimited(rows: Cell[][], { delimiter = ',', decimalComma = false } = {}): string {
  // The library takes what is not a string for a figure, and writes it as it spells itself.
  const figure = (value: number): object => ({
    toString: () => plainNumber(value).replace('.', decimalComma ? ',' : '.'),
  });
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? figure(cell) : (cell ?? ''))));
  const text = Papa.unparse(cells, {
    delimiter,
    escapeFormulae: FORMULA,
    // The delimiter is quoted anyway. Spreadsheets may split on these as well.
    quotes: (cell: unknown) => typeof cell === 'string' && /[,;\t]/.test(cell),
  });
  return rows.length > 0 ? `${text}\r\n` : '';
}
