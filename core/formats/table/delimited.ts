import Papa from 'papaparse';
import { LIMITS, overLimit } from '../limits.ts';
import type { Report } from '../report.ts';
import { cleaned, type Grid, type Row } from './grid.ts';

/** The comma comes last so that it loses a tie: beside another separator it is a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_ROWS = 50;

/** Excel's way to name the separator, on a first line of its own. */
const DECLARATION = /^"?sep=(.)"?[,;\t]*(?=\n)/i;

export function parseDelimited(text: string, report: Report): Grid {
  const declared = text.replace(DECLARATION, '');
  const separator = DECLARATION.exec(text)?.[1] ?? guessSeparator(declared);
  const lines = occurrences('\n', declared, LIMITS.rows);
  if (lines > LIMITS.rows) report.refuse(`the file has ${overLimit(LIMITS.rows, 'rows')}`);
  if (lines + occurrences(separator, declared, LIMITS.cells) > LIMITS.cells) {
    report.refuse(`the file has ${overLimit(LIMITS.cells, 'cells')}`);
  }

  const rows: Row[] = [];
  let number = 0;
  let above: string[] = [];
  Papa.parse<string[]>(closeUpQuotes(declared, separator), {
    delimiter: separator,
    newline: '\n',
    step({ data, errors }) {
      if (++number % 64 === 0) report.progress('Reading rows', number / lines);
      if (errors.length > 0) report.refuse('a quotation mark is not closed, or has text after it', { row: number });
      // A long file repeats its dates or identifiers millions of times, and one copy will do.
      above = data.map((cell, column) => (cell === above[column] ? above[column] : cleaned(cell)));
      if (above.some(Boolean)) rows.push({ number, cells: above });
    },
  });
  return { rows, separator };
}

/** Counting stops just past `most`. */
function occurrences(character: string, text: string, most: number): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0 && count <= most; at = text.indexOf(character, at + 1)) count++;
  return count;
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
