import { list } from '../../words.ts';
import { quoted, type Report } from '../report.ts';
import { withoutTotal } from './reshape.ts';
import { placeOf } from './place.ts';
import { checkIdentifiers, readTable, type Table } from './table.ts';

/** For each field of a layout, the headings that mean it, best first, as `headingKey` spells them. */
export type Headings<Field extends string> = Record<Field, readonly string[]>;

const ID_HEADINGS = ['id', 'identifier', 'securityid', 'ticker', 'symbol', 'isin', 'sedol', 'cusip', 'security'];

/** A table with one row a security, and the column in which each field was found. */
export interface KeyedTable<Field extends string> extends Table {
  ids: string[];
  columns: Partial<Record<Field, number>> & { id: number };
}

const PERCENT = /%|\b(percent|pct)\b/i;
const BASIS_POINTS = /\bbps?\b/i;

/** "Lot size", "LOT_SIZE" and "lotSize" are one heading. A unit is no part of it. */
export function headingKey(heading: string): string {
  const name = heading.replaceAll('_', ' ').replace(PERCENT, '').replace(BASIS_POINTS, '');
  return name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
}

/** The power of ten that a heading's unit stands for. */
export function unitShift(heading: string): number {
  const words = heading.replaceAll('_', ' ');
  return PERCENT.test(words) ? -2 : BASIS_POINTS.test(words) ? -4 : 0;
}

export function readKeyedTable<Field extends string>(
  bytes: Uint8Array,
  report: Report,
  headings: Headings<Field>,
  mayRepeat: (columns: Partial<Record<Field, number>>) => boolean = () => false,
): KeyedTable<Field> {
  const all = { id: ID_HEADINGS, ...headings };
  const table = readTable(bytes, report, (cells) => Object.keys(matchColumns(cells, all)).length > 1 && hasId(cells));
  checkHeadings(table);
  const found = matchColumns(table.header.cells, all);
  const id = found.id ?? (table.header.cells[0] === '' ? 0 : refuseMissingColumn(table, 'id'));
  const { rows } = withoutTotal(table, id);
  const ids = rows.map(({ cells }) => cells[id] ?? '');
  checkIdentifiers(ids, (index) => placeOf(table, rows[index], id), report, mayRepeat(found));
  const short = rows.find(({ cells }) => cells.length < table.header.cells.length);
  if (short) report.warn('the row stops early, so its last cells are taken as empty', { row: short.number });
  return { ...table, rows, ids, columns: { ...found, id } };
}

export function requiredColumn<Field extends string>(table: KeyedTable<Field>, field: Field): number {
  return table.columns[field] ?? refuseMissingColumn(table, field);
}

export function hasId(cells: string[]): boolean {
  return cells.some((cell) => ID_HEADINGS.includes(headingKey(cell)));
}

export function matchColumns<Field extends string>(
  cells: string[],
  headings: Headings<Field>,
): Partial<Record<Field, number>> {
  const keys = cells.map(headingKey);
  const columns: Partial<Record<Field, number>> = {};
  for (const field of Object.keys(headings) as Field[]) {
    const heading = headings[field].find((candidate) => keys.includes(candidate));
    if (heading !== undefined) columns[field] = keys.indexOf(heading);
  }
  return columns;
}

function checkHeadings({ header, report }: Table): void {
  const seen = new Set<string>();
  header.cells.forEach((heading, column) => {
    const [key, place] = [headingKey(heading) || heading, { row: header.number, column: column + 1 }];
    if (heading === '' && column > 0) report.error('the column has no heading', place);
    else if (seen.has(key)) report.error(`the heading ${quoted(heading)} comes twice`, place);
    seen.add(key);
  });
}

function refuseMissingColumn({ header, report }: Table, field: string): never {
  const found = list(header.cells.map(quoted), 8);
  return report.refuse(`there is no column "${field}"; the headings are ${found}`, { row: header.number });
}
