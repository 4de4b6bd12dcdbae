import { counted } from '../../words.ts';
import { quoted, type Place, type Report } from '../report.ts';
import { readText } from '../text.ts';
import { parseDelimited, type Grid, type Row } from './delimited.ts';

/** A header and the rows under it. No row is longer than the header, but one may be shorter. */
export interface Table extends Grid {
  header: Row;
  report: Report;
}

/** Picks the header out from title rows, for layouts whose headings are known. */
export type HeaderTest = (cells: string[]) => boolean;

const MOST_TITLE_ROWS = 30;
/** A comment, a "Source: ..." or four words and more. An identifier can have three: "BRK/B US Equity". */
const NOTE = /^#|©|: |^(\S+ +){3}\S/;

/** The one way from bytes to a table. Every layout is read from its result. */
export function readTable(bytes: Uint8Array, report: Report, isHeader?: HeaderTest): Table {
  const grid = parseDelimited(readText(bytes, report), report);
  if (grid.rows.length === 0) report.refuse('the file is empty');
  const start = findHeader(grid.rows, isHeader);
  const end = findEnd(grid.rows, start);
  warnOfSkipped(grid.rows.slice(0, start), 'above the header', report);
  warnOfSkipped(grid.rows.slice(end), 'below the table', report);

  const [header, ...rows] = withoutEmptyColumns(grid.rows.slice(start, end));
  if (rows.length === 0) report.refuse('there are no rows under the header', { row: header.number });
  const table = { header, rows, separator: grid.separator, report };
  refuseLongRows(table);
  return table;
}

/** Reports each identifier that is blank or that comes twice. */
export function checkIdentifiers(
  ids: string[],
  placeAt: (index: number) => Place,
  report: Report,
  mayRepeat = false,
): void {
  const firstAt = new Map<string, number>();
  ids.forEach((id, index) => {
    const earlier = firstAt.get(id);
    if (id === '') report.error('the identifier is missing', placeAt(index));
    else if (!/[\p{L}\d]/u.test(id)) report.error(`${quoted(id)} is not an identifier`, placeAt(index));
    else if (earlier === undefined || mayRepeat) firstAt.set(id, index);
    else {
      const [{ row, column }, place] = [placeAt(earlier), placeAt(index)];
      report.error(`${quoted(id)} is already in ${row === place.row ? `column ${column}` : `row ${row}`}`, place);
    }
  });
}

/** The headings after the first, for layouts that have one column for each security or factor. */
export function columnLabels({ header, separator, report }: Table): string[] {
  const labels = header.cells.slice(1);
  if (labels.length === 0) {
    const hint = separator === ',' ? '. Separate cells with commas, semicolons or tabs' : '';
    report.refuse(`the table has only one column${hint}`, { row: header.number });
  }
  checkIdentifiers(labels, (index) => ({ row: header.number, column: index + 2 }), report);
  return labels;
}

/** Reports the rows that stop before the last column: a lost cell may have moved the others along. */
export function checkFullRows({ header, rows, report }: Table): void {
  for (const { number, cells } of rows) {
    if (cells.length === header.cells.length) continue;
    const sizes = `${counted(cells.length, 'cell')} under ${header.cells.length} headings`;
    report.error(`the row has ${sizes}. Keep an empty cell for each gap`, { row: number });
  }
}

function filledCount({ cells }: Row): number {
  return cells.reduce((count, cell) => count + Number(cell !== ''), 0);
}

/** Failing known headings, the header is the first row that is about as wide as the table. */
export function findHeader(rows: Row[], isHeader?: HeaderTest): number {
  const top = rows.slice(0, MOST_TITLE_ROWS + 1);
  const known = isHeader ? top.findIndex(({ cells }) => isHeader(cells)) : -1;
  if (known >= 0) return known;
  const widths = top.map(filledCount);
  const typical = widths.toSorted((a, b) => a - b)[widths.length >> 1];
  const start = top.findIndex(({ cells }, index) => {
    const width = widths[index] + Number(cells[0] === '' && cells[1] !== '');
    return !cells[0].startsWith('# ') && width >= Math.min(typical, 2) && width > typical / 2;
  });
  return Math.max(start, 0);
}

/** A footer is a run of last rows that each hold one sentence and nothing else. */
function findEnd(rows: Row[], start: number): number {
  if (rows[start].cells.length === 1) return rows.length;
  const isNote = (row: Row): boolean => filledCount(row) === 1 && NOTE.test(row.cells[0]);
  const last = rows.findLastIndex((row) => !isNote(row));
  return Math.max(start, last) + 1;
}

function warnOfSkipped(rows: Row[], where: string, report: Report): void {
  if (rows.length === 0) return;
  const [{ number, cells }] = rows;
  const text = quoted(cells.filter(Boolean).join(' '));
  report.warn(`left out ${counted(rows.length, 'row')} ${where}, starting with ${text}`, { row: number });
}

/** Spreadsheets save margins and spacers as columns with neither heading nor content. */
function withoutEmptyColumns(rows: Row[]): Row[] {
  const used = new Uint8Array(rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0));
  for (const { cells } of rows)
    for (let column = 0; column < cells.length; column++) if (cells[column]) used[column] = 1;
  if (used.every(Boolean)) return rows;
  return rows.map(({ number, cells }) => ({ number, cells: cells.filter((_, column) => used[column]) }));
}

function refuseLongRows({ header, rows, separator, report }: Table): void {
  const width = header.cells.length;
  for (const row of rows) {
    if (row.cells.slice(width).some(Boolean)) {
      const hint = separator === ',' ? '. A name or number that holds a comma needs quotation marks' : '';
      report.error(`the row has ${row.cells.length} cells under ${counted(width, 'heading')}${hint}`, {
        row: row.number,
      });
    }
    row.cells.length = Math.min(row.cells.length, width);
  }
  report.stopIfFailed();
}
