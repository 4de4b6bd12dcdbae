import type { Side } from '../compare/side.ts';
import type { Axis } from '../compare/sketch.ts';
import { placeOf, SIDE_LETTERS } from '../compare/tables.ts';
import { chartOf, type Chart } from './chart.ts';

const LOOKS = [
  { colour: '#2160d3' },
  { colour: '#c9570c', dashes: '7 2' },
  { colour: '#11734b', dashes: '2 2' },
  { colour: '#b02a7f', dashes: '7 2 2 2' },
];

/** The sides' frontiers over one another, as an SVG file. */
export function comparisonChart(sides: readonly (Side & { label: string })[], axis: Axis): string {
  const { period = null, benchmark = null } = sides.find((side) => side.period) ?? {};
  const frontiers = sides.flatMap(({ label, frontier }, k) =>
    frontier ? { ...LOOKS[k], label: `${SIDE_LETTERS[k]}: ${label}`, sketch: frontier } : [],
  );
  const marks = sides.map(({ portfolio }, k): Chart['marks'][number] => ({
    label: `${SIDE_LETTERS[k]}'s portfolio`,
    colour: LOOKS[k].colour,
    shape: 'ring',
    point: placeOf(portfolio, axis),
  }));
  marks.push({ label: 'Benchmark', colour: '#7a48c7', shape: 'square', point: benchmark });
  return chartOf({ axis, period, frontiers, marks }).source;
}
