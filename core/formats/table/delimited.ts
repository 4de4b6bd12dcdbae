import Papa from 'papaparse';
import type { Report } from '../report.ts';

export interface Row {
  /** Counted from 1, empty rows included. */
  number: number;
  cells: string[];
}

/** A sheet's rows as trimmed text, before anything is known of their meaning. Empty rows are left out. */
export interface Grid {
  rows: Row[];
  separator: string;
}

/** The comma comes last so that it loses a tie: beside another separator it is a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_ROWS = 50;

/** Excel's way to name the separator, on a first line of its own. */
const DECLARATION = /^"?sep=(.)"?[,;\t]*(?=\n)/i;

/** Reads all the rows, or only the first `mostRows`. */
export function parseDelimited(text: string, report: Report, mostRows?: number): Grid {
  const body = text.replace(DECLARATION, '');
  const separator = DECLARATION.exec(text)?.[1] ?? guessSeparator(body);
  const { data, errors } = Papa.parse<string[]>(closeUpQuotes(body, separator), {
    delimiter: separator,
    newline: '\n',
    preview: mostRows,
  });
  if (errors.length > 0) {
    report.refuse('a quotation mark is not closed, or has text after it', { row: (errors[0].row ?? 0) + 1 });
  }
  const rows = data.map((cells, index) => ({ number: index + 1, cells: cells.map(cleaned) }));
  return { rows: rows.filter(({ cells }) => cells.some(Boolean)), separator };
}

/** The separator that splits the largest share of the first rows. */
function guessSeparator(text: string): string {
  const shares = SEPARATORS.map((delimiter) => {
    const { data } = Papa.parse<string[]>(text.slice(0, 1e6), { delimiter, newline: '\n', preview: SAMPLE_ROWS });
    const rows = data.filter((cells) => cells.some((cell) => /[^\s,;|]/.test(cell)));
    return rows.filter((cells) => cells.length > 1).length / rows.length;
  });
  const best = Math.max(...shares);
  return best > 0 ? SEPARATORS[shares.indexOf(best)] : ',';
}

/** People type `a, "b, c"`, but a parser sees a quoted cell only where the quote follows the separator at once. */
function closeUpQuotes(text: string, separator: string): string {
  if (!SEPARATORS.includes(separator) || !text.includes(' "')) return text;
  return text.replace(new RegExp(`(^|[${separator}]) *("[^"]*(?:""[^"]*)*")`, 'gm'), '$1$2');
}

/** Drops what the eye cannot see, and the `="007"` with which exports protect leading zeros. */
function cleaned(cell: string): string {
  if (/^[\w.-]*$/.test(cell)) return cell;
  const visible = cell.replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, '').replace(/[\u00a0\u202f]/g, ' ');
  return visible
    .trim()
    .normalize()
    .replace(/^="(.*)"$/, '$1');
}
