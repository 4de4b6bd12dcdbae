import { readDataFile, type DataKind } from './data-file.ts';
import { isDateHeading, LARGEST_TYPICAL_RETURN, typicalSize } from './history.ts';
import { BENCHMARK_HEADINGS, HOLDINGS_HEADINGS } from './positions.ts';
import { Refusal, Report, type Problem, type SourceFile } from './report.ts';
import { isDate } from './table/dates.ts';
import { parseDelimited } from './table/delimited.ts';
import { hasId, matchColumns } from './table/headings.ts';
import { parseNumber } from './table/numbers.ts';
import { findHeader } from './table/table.ts';
import { readText } from './text.ts';

export interface Preview {
  kind: DataKind;
  cells: string[][];
  summary: string;
  problems: Problem[];
}

const SHOWN_ROWS = 12;
const SHOWN_COLUMNS = 16;
const SAMPLE_LINES = 200;

/** What importing a file would do, as the kind given or else as the kind that it looks like. */
export function previewDataFile(file: SourceFile, kind?: DataKind): Preview {
  const rows = firstRows(file);
  const chosen = kind ?? guessKind(rows);
  const { summary, problems } = readDataFile(chosen, file);
  const cells = rows.slice(0, SHOWN_ROWS).map((row) => row.slice(0, SHOWN_COLUMNS));
  return { kind: chosen, cells, summary, problems };
}

/** From the header on. A file too broken to show has none, and reading it says why. */
export function firstRows({ name, bytes }: SourceFile): string[][] {
  try {
    const report = new Report(name);
    const { rows } = parseDelimited(readText(bytes, report), report, SAMPLE_LINES);
    return rows
      .slice(findHeader(rows, (cells) => hasId(cells) && cells.filter(Boolean).length > 1))
      .map(({ cells }) => cells);
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

/** Whether the rows are labelled as the columns are. */
export function isSquare(table: string[][]): boolean {
  const headings = new Set(table.at(0)?.map((heading) => heading.toLowerCase()));
  return mostLabels(table, (label) => label !== '' && headings.has(label.toLowerCase()));
}

function mostLabels([header = [], ...rows]: string[][], test: (label: string) => boolean): boolean {
  return rows.filter((row) => test(row[Math.max(0, header.indexOf('id'))] ?? '')).length > rows.length / 2;
}

function guessKind(table: string[][]): DataKind {
  const [header = [], ...rows] = table;
  if (header.length === 1 && /^\d+$/.test(header[0])) return 'orLibrary';
  if (isDateHeading(header[0] ?? '')) return guessHistoryKind(rows);
  if (isSquare(table)) return 'covariance';

  const { quantity, weight } = matchColumns(header, { ...HOLDINGS_HEADINGS, ...BENCHMARK_HEADINGS });
  if (quantity !== undefined) return 'holdings';
  if (weight !== undefined) return 'benchmark';
  if (header.includes('id') || hasId(header.slice(0, 1))) return 'securities';
  const dated = mostLabels(table, isDate) || header.some(isDateHeading);
  const numbered = !hasId(header) && mostLabels(table, (label) => /^\p{L}* ?\d+$/u.test(label));
  return dated || numbered ? guessHistoryKind(rows) : 'securities';
}

function guessHistoryKind(rows: string[][]): DataKind {
  const values = rows.map((row) => row.slice(1).map((cell) => parseNumber(cell, '.') || parseNumber(cell, ',')));
  const numbers = values.flat().filter(Boolean);
  const negativeShare = numbers.filter((value) => value < 0).length / numbers.length;
  const small = numbers.length > 0 && typicalSize(values) < LARGEST_TYPICAL_RETURN;
  return small || negativeShare > 0.2 ? 'returns' : 'prices';
}
