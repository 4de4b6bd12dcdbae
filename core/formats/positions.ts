import type { Dataset, Holdings } from '../universe/types.ts';
import { sum } from '../vectors.ts';
import { list, percent } from '../words.ts';
import type { Report } from './report.ts';
import { parseDate } from './table/dates.ts';
import { readKeyedTable, requiredColumn, unitShift, type KeyedTable } from './table/headings.ts';
import { NumberReader } from './table/numbers.ts';
import { isByLot, LOT_HEADINGS, readLots } from './tax-lots.ts';

export const BENCHMARK_HEADINGS = { weight: ['weight', 'weights', 'benchmarkweight', 'indexweight'] };
export const HOLDINGS_HEADINGS = { quantity: ['quantity', 'qty', 'shares', 'sharesheld', 'units'] };

const DATE_HEADINGS = { date: ['asof', 'asofdate', 'holdingsdate', 'positiondate', 'valuationdate', 'date'] };

/** Weights this near a total of 1 stay as written, so that limits can be checked against the file by hand. */
const NEGLIGIBLE = 1e-4;
/** Weights this near are scaled to a total of 1. Further off, rows are missing. */
const ROUNDING = 0.005;

export function readBenchmark(bytes: Uint8Array, report: Report): NonNullable<Dataset['benchmark']> {
  const table = readKeyedTable(bytes, report, BENCHMARK_HEADINGS);
  const column = requiredColumn(table, 'weight');
  const heading = table.header.cells[column];
  const numbers = new NumberReader(table, [column]);
  let weights = numbers.fullColumn(column, 'fraction', unitShift(heading));
  weights.forEach((weight, index) => {
    if (weight < 0) numbers.reject(table.rows[index], column, 'is negative, which a benchmark weight cannot be');
  });
  report.stopIfFailed();

  if (Math.abs(sum(weights) / 100 - 1) <= ROUNDING) {
    weights = numbers.column(column, 'fraction', -2);
    report.warn('the weights total about 100, so they are read as percentages', { column: heading });
  }
  const total = sum(weights);
  const fault = `the weights total ${percent(total)}`;
  if (Math.abs(total - 1) > ROUNDING) report.refuse(`${fault}, not 100%`, { column: heading });
  const scale = Math.abs(total - 1) > NEGLIGIBLE ? total : 1;
  if (scale !== 1) report.warn(`${fault}, and were scaled to 100%`, { column: heading });
  return table.ids.map((id, index) => ({ id, weight: weights[index] / scale }));
}

export function readHoldings(bytes: Uint8Array, report: Report): Holdings {
  const table = readKeyedTable(bytes, report, { ...HOLDINGS_HEADINGS, ...DATE_HEADINGS, ...LOT_HEADINGS }, isByLot);
  if (isByLot(table.columns)) {
    const [holdings, asOf] = [readLots(table, report), dateOf(table)];
    return { ...holdings, ...(asOf && { asOf }) };
  }
  const column = requiredColumn(table, 'quantity');
  const quantities = new NumberReader(table, [column]).fullColumn(column, 'amount');
  const rows = table.ids.map((id, index) => ({ id, quantity: quantities[index], row: table.rows[index].number }));
  const [cash, secondCash] = rows.filter(({ id }) => id.toUpperCase() === 'CASH');
  report.stopIfFailed();
  if (secondCash) report.refuse(`cash is already in row ${cash.row}`, { row: secondCash.row });

  const negative = rows.filter(({ quantity }) => quantity < 0).map(({ id }) => id);
  if (negative.length > 0) report.warn(`the fund is short of ${list(negative)}`);
  const positions = rows.filter((row) => row !== cash).map(({ id, quantity }) => ({ id, quantity }));
  const asOf = dateOf(table);
  return { positions, cash: cash?.quantity ?? 0, ...(asOf && { asOf }) };
}

/** The one date of the file. A column of several is something else, such as dates of purchase. */
function dateOf({ header, rows, columns: { date: column }, report }: KeyedTable<'date'>): string | undefined {
  if (column === undefined) return undefined;
  const cells = [...new Set(rows.map(({ cells }) => cells[column]).filter(Boolean))];
  const [date, other] = new Set(
    cells.flatMap((cell) => [parseDate(cell, 'day-first'), parseDate(cell, 'month-first')].filter(Boolean)),
  );
  if (cells.length === 0 || (cells.length === 1 && date && !other)) return date;
  report.warn('it is not one plain date, such as 2026-03-31, so the holdings are taken as undated', {
    column: header.cells[column],
  });
  return undefined;
}
