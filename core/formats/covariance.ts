import { MOST_DENSE_SECURITIES } from '../estimation/risk-sources.ts';
import { isSymmetricPair } from '../estimation/semidefinite.ts';
import type { SquareTable } from '../universe/types.ts';
import { list } from '../words.ts';
import { quoted, type Report } from './report.ts';
import { isGap, NumberReader } from './table/numbers.ts';
import { withHeadingsSpeltAs, withKeyFirst } from './table/reshape.ts';
import { placeOf } from './table/place.ts';
import { checkIdentifiers, columnLabels, readTable, type Table } from './table/table.ts';

/** A covariance table of securities. */
export function readCovariance(bytes: Uint8Array, report: Report): SquareTable {
  const { labels, values } = readSquareTable(bytes, report);
  if (labels.length > 1 && labels.every((_, i) => values[i * labels.length + i] === 1)) {
    report.warn('every variance is 1, as in a table of correlations. Risk is right only if these are covariances');
  }
  return { labels, values };
}

/** Covariances labelled on both sides, in any order on either. One triangle is enough. */
export function readSquareTable(bytes: Uint8Array, report: Report): SquareTable {
  const raw = withKeyFirst(readTable(bytes, report), (heading) => heading === 'id');
  const rowLabels = raw.rows.map(({ cells }) => cells[0]);
  const table = inColumnOrder(withHeadingsSpeltAs(raw, rowLabels), rowLabels);
  const labels = table.header.cells.slice(1);
  const size = labels.length;
  if (size > MOST_DENSE_SECURITIES)
    report.refuse(`the table has over ${MOST_DENSE_SECURITIES} rows. Give a factor model instead`);
  const positions = labels.map((_, index) => index + 1);
  const numbers = new NumberReader(table, positions);
  const columns = positions.map((column) => numbers.column(column, 'fraction'));
  report.stopIfFailed();

  const values = new Float64Array(size * size);
  table.rows.forEach((row, i) => {
    if (columns[i][i] < 0) numbers.reject(row, i + 1, 'is a variance, so it cannot be negative');
    for (let j = 0; j <= i; j++) {
      const [lower, upper] = [columns[j][i], columns[i][j]];
      const value = Number.isNaN(lower) ? upper : Number.isNaN(upper) ? lower : (lower + upper) / 2;
      values[i * size + j] = values[j * size + i] = value;
      if (Number.isNaN(value)) report.error('the value is missing', placeOf(table, row, j + 1));
      else if (!Number.isNaN(lower + upper) && !isSymmetricPair(lower, upper, columns[i][i], columns[j][j])) {
        const mirror = table.rows[j];
        const other = `${quoted(mirror.cells[i + 1])} in row ${mirror.number}, column ${quoted(labels[i])}`;
        numbers.reject(row, j + 1, `differs from ${other}, so the table is not symmetric`);
      }
    }
  });
  return { labels, values };
}

/** The table with its rows in the order of its columns. */
function inColumnOrder(table: Table, rowLabels: string[]): Table {
  const { header, rows, report } = table;
  const rowOf = new Map(rows.map((row) => [row.cells[0], row]));
  if (!header.cells.slice(1).some((label) => rowOf.has(label)) || header.cells.every(isDecimal)) {
    report.refuse('a covariance table needs the same identifiers across its first row and down its first column', {
      row: header.number,
    });
  }
  const labels = columnLabels(table);
  checkIdentifiers(rowLabels, (index) => placeOf(table, rows[index], 0), report);
  report.stopIfFailed();
  const known = new Set(labels);
  const withoutRow = labels.filter((label) => !rowOf.has(label));
  const withoutColumn = rowLabels.filter((label) => !known.has(label));
  if (withoutRow.length > 0) report.error(`there is a column but no row for ${list(withoutRow.map(quoted))}`);
  if (withoutColumn.length > 0) report.error(`there is a row but no column for ${list(withoutColumn.map(quoted))}`);
  report.stopIfFailed();
  refuseShiftedRows(table);
  return { ...table, rows: labels.flatMap((label) => rowOf.get(label) ?? []) };
}

/** A row may stop early only at the diagonal, as those of a lower triangle do. Otherwise it has lost a cell. */
function refuseShiftedRows({ header, rows, report }: Table): void {
  for (const { number, cells } of rows) {
    const last = cells.findLastIndex((cell) => !isGap(cell));
    if (cells.length < header.cells.length && header.cells[last] !== cells[0]) {
      report.error(`the row has ${cells.length} cells under ${header.cells.length} headings`, { row: number });
    }
  }
  report.stopIfFailed();
}

function isDecimal(cell: string): boolean {
  return /^-?(\d*[.,]\d+(e[+-]?\d+)?|0)$/i.test(cell);
}
