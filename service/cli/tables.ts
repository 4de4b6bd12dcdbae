import { createRequire } from 'node:module';

export interface Column<Row> {
  heading: string;
  cell(row: Row): string;
  /** Text is aligned to the left, and figures to the right. */
  isText?: boolean;
}

/** A column with nothing in it is left out, and so is a table with no rows. */
export function table<Row>(rows: readonly Row[], columns: Column<NoInfer<Row>>[]): string {
  const filled = columns.flatMap(({ heading, cell, isText }) => {
    const cells = rows.map((row) => cell(row).replace(/\s/g, ' '));
    return cells.some(Boolean) ? [aligned([heading, ...cells], isText)] : [];
  });
  const lines = (filled[0] ?? []).map((_, line) => filled.map((cells) => cells[line]).join('  '));
  return lines.map((line) => line.trimEnd()).join('\n');
}

/** Labels and their figures, one pair a line. */
export function figures(pairs: Record<string, string>): string {
  const [labels, values] = [aligned(Object.keys(pairs), true), aligned(Object.values(pairs))];
  return labels.map((label, line) => `${label}  ${values[line]}`).join('\n');
}

function aligned(cells: string[], isText = false): string[] {
  const widths = cells.map(widthOf);
  const widest = widths.reduce((a, b) => Math.max(a, b), 0);
  return cells.map((cell, i) => {
    const padding = ' '.repeat(widest - widths[i]);
    return isText ? cell + padding : padding + cell;
  });
}

/** The library that knows wide and combining characters is slow to load, so plain text does without it. */
function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : createRequire(import.meta.url)('string-width').default(text);
}
