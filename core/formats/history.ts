import type { History } from '../universe/types.ts';
import { counted, list, percent } from '../words.ts';
import type { Report } from './report.ts';
import { isDate } from './table/dates.ts';
import { hasId, headingKey, unitShift } from './table/headings.ts';
import { NumberReader } from './table/numbers.ts';
import { readPeriods } from './table/periods.ts';
import { withHeadings, withKeyFirst, withoutTotal } from './table/reshape.ts';
import { checkFullRows, columnLabels, readTable, type Table } from './table/table.ts';

/** A price that about halves or doubles in one period may have been split. */
const SUSPECT_RATIO = 1.8;
/** No market's typical return in one period is this large. */
export const LARGEST_TYPICAL_RETURN = 0.4;

/** "AAA (%)" heads the returns of AAA, in percent. */
const UNIT = / ?\(%\)$/;

/** The -99.99% with which some research libraries mark a gap. */
const GAP_CODE = -0.9999;

/** Dates down, identifiers across. */
export function readHistory(kind: History['kind'], bytes: Uint8Array, report: Report): History {
  const isHeader = (cells: string[]): boolean => isDateHeading(cells[0]) && cells.slice(1).some(isName);
  const table = withoutTotal(withKeyFirst(readTable(bytes, report, isHeader), isDateHeading));
  refuseOtherLayouts(table);
  const ids = columnLabels(withHeadings(table, (heading) => heading.replace(UNIT, '')));
  checkFullRows(table);
  const { labels, dated, order } = readPeriods(table);
  const columns = readColumns(kind, table);

  // A row with no value at all is a holiday, not a period.
  const kept = order.filter((row) => columns.some((column) => !Number.isNaN(column[row])));
  const needed = kind === 'prices' ? 1 : 2;
  if (kept.length < needed) report.refuse(`at least ${counted(needed, 'row')} must hold ${kind}`);
  const values = new Float64Array(kept.length * ids.length);
  columns.forEach((column, security) => {
    kept.forEach((row, period) => (values[period * ids.length + security] = column[row]));
  });
  const history = { kind, periods: kept.map((row) => labels[row]), dated, ids, values };
  warnOfGaps(history, report);
  warnOfJumps(history, report);
  return history;
}

/** The median size of the values that are neither gaps nor zero, from an even sample of them. */
export function typicalSize(values: ArrayLike<number>[]): number {
  const sizes: number[] = [];
  for (const column of values) {
    const step = Math.ceil(column.length / 50);
    for (let row = 0; row < column.length; row += step) if (column[row]) sizes.push(Math.abs(column[row]));
  }
  return Float64Array.from(sizes).sort()[sizes.length >> 1] ?? 0;
}

export function isDateHeading(cell: string): boolean {
  return /^dates?$/.test(headingKey(cell));
}

function isName(cell: string): boolean {
  return cell !== '' && !isDate(cell);
}

function refuseOtherLayouts({ header, rows, report }: Table): void {
  const [corner, ...labels] = header.cells;
  const refuse = (fault: string): never =>
    report.refuse(`${fault}. The file needs dates down the first column, and identifiers across the first row`, {
      row: header.number,
    });
  const isFullDate = (cell: string): boolean => !/^\d{1,6}$/.test(cell) && isDate(cell);
  if (labels.length > 0 && labels.every(isFullDate)) refuse('the dates run across');
  if (isFullDate(corner) || (labels.length > 0 && labels.every((label) => /^-?\d+[.,]\d+%?$/.test(label)))) {
    refuse('there is no header');
  }
  // OPEN, HIGH and LOW are tickers too, so only the close gives a file of quotes away.
  if (labels.length > 1 && labels.some((label) => /^(adj)?close$/.test(headingKey(label)))) {
    refuse('these are the fields of one security');
  }
  const firstCells = new Set(rows.map(({ cells }) => cells[0]));
  if (hasId(header.cells) && firstCells.size < rows.length && labels.length < 10) {
    refuse('each row holds one security on one date');
  }
  if (labels.some(isDateHeading)) refuse('there are several columns of dates');
}

function readColumns(kind: History['kind'], table: Table): Float64Array[] {
  const { header, report } = table;
  const positions = header.cells.map((_, column) => column).slice(1);
  const numbers = new NumberReader(table, positions);
  const shiftOf = (column: number): number => (UNIT.test(header.cells[column]) ? -2 : unitShift(header.cells[0]));
  const columns = positions.map((column) =>
    kind === 'prices' ? numbers.column(column, 'amount') : numbers.column(column, 'fraction', shiftOf(column)),
  );
  report.stopIfFailed();
  refuseOtherKind(kind, columns, report);
  checkRanges(kind, columns, table, numbers);
  return columns;
}

function refuseOtherKind(kind: History['kind'], columns: Float64Array[], report: Report): void {
  const typical = typicalSize(columns);
  const anyNegative = columns.some((column) => column.some((value) => value < 0));
  if (kind === 'prices' && anyNegative && typical < LARGEST_TYPICAL_RETURN) {
    report.refuse('the values are small and some are negative, so they look like returns, not prices');
  }
  if (kind === 'returns' && typical > LARGEST_TYPICAL_RETURN) {
    const fix = anyNegative ? 'If they are percentages, head the first column "Date (%)"' : 'They look like prices';
    report.refuse(`a typical value would be a return of ${percent(typical, 0)}, since 0.05 means 5%. ${fix}`);
  }
}

function checkRanges(
  kind: History['kind'],
  columns: Float64Array[],
  { rows, report }: Table,
  numbers: NumberReader,
): void {
  columns.forEach((column, index) =>
    column.forEach((value, row) => {
      if (kind === 'prices' && value <= 0) {
        numbers.reject(rows[row], index + 1, 'is not a price above zero. Leave the cell empty where there is none');
      } else if (value === GAP_CODE) {
        numbers.reject(rows[row], index + 1, 'is a code for a missing value. Leave the cell empty instead');
      } else if (value < -1) {
        numbers.reject(rows[row], index + 1, 'is a loss of more than 100%. Write -0.05 or -5% for a loss of 5%');
      }
    }),
  );
  report.stopIfFailed();
}

function warnOfGaps({ kind, periods, ids, values }: History, report: Report): void {
  const isGapAt = (period: number, security: number): boolean => Number.isNaN(values[period * ids.length + security]);
  const gapped = ids.filter((_, security) => periods.some((_, period) => isGapAt(period, security)));
  if (gapped.length > 0) report.warn(`some ${kind} are missing for ${list(gapped)}`);
  const stale = ids.filter((_, security) => isGapAt(periods.length - 1, security));
  if (kind === 'prices' && stale.length > 0) {
    report.warn(`there is no price on ${periods.at(-1)} for ${list(stale)}, so the last known price may be stale`);
  }
}

function warnOfJumps({ kind, periods, ids, values }: History, report: Report): void {
  const jumps = ids.flatMap((id, security) => {
    let previous = NaN;
    for (let period = 0; period < periods.length; period++) {
      const value = values[period * ids.length + security];
      const ratio = kind === 'prices' ? value / previous : 1 + value;
      if (Math.max(ratio, 1 / ratio) > SUSPECT_RATIO) return `${id} (${percent(ratio - 1, 0)} on ${periods[period]})`;
      previous = value || previous;
    }
    return [];
  });
  if (jumps.length > 0) report.warn(`check ${list(jumps)} for an unadjusted split or a change of unit`);
}
