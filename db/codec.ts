/*
 * The stored form of every value, which any language can read.
 *
 * It is JSON, with an infinity written as 1e999. A Float64Array goes into a separate run of little-endian doubles, and
 * the JSON holds `{ "$doubles": [start, count] }` in its place, counted in doubles. An array that is mostly zeros keeps
 * only its other entries there, and adds its `length` and their positions `at`.
 */

export interface Packed {
  json: string;
  numbers: Uint8Array;
}

interface Reference {
  $doubles: [start: number, count: number];
  length?: number;
  at?: number[];
}

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const { rawJSON } = JSON as JSON & { rawJSON(text: string): unknown };

export function toJson(value: unknown): string {
  return JSON.stringify(value, (_key, item) => keepInfinity(item));
}

export function pack(value: unknown): Packed {
  const references = new Map<Float64Array, Reference>();
  const runs: Float64Array[] = [];
  let count = 0;
  const refer = (array: Float64Array): Reference => {
    const at = sparsePositions(array);
    const run = at ? Float64Array.from(at, (position) => array[position]) : array;
    const reference: Reference = { $doubles: [count, run.length], ...(at && { length: array.length, at }) };
    references.set(array, reference);
    runs.push(run);
    count += run.length;
    return reference;
  };
  const json = JSON.stringify(value, (_key, item) =>
    item instanceof Float64Array ? (references.get(item) ?? refer(item)) : keepInfinity(item),
  );
  return { json, numbers: writeDoubles(runs, count) };
}

export function unpack<Value>({ json, numbers }: Packed): Value {
  const view = new DataView(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  return JSON.parse(json, (_key, item) => (Array.isArray(item?.$doubles) ? readDoubles(view, item) : item));
}

function keepInfinity(item: unknown): unknown {
  return item === Infinity ? rawJSON('1e999') : item === -Infinity ? rawJSON('-1e999') : item;
}

function sparsePositions(array: Float64Array): number[] | undefined {
  const positions: number[] = [];
  for (let i = 0; i < array.length; i++) {
    if (array[i] !== 0 && positions.push(i) > array.length / 2) return undefined;
  }
  return positions;
}

function writeDoubles(runs: Float64Array[], count: number): Uint8Array {
  const view = new DataView(new ArrayBuffer(count * BYTES));
  let position = 0;
  for (const run of runs) for (const value of run) view.setFloat64(BYTES * position++, value, true);
  return new Uint8Array(view.buffer);
}

function readDoubles(view: DataView, { $doubles: [start, count], length = count, at }: Reference): Float64Array {
  const array = new Float64Array(length);
  for (let k = 0; k < count; k++) array[at ? at[k] : k] = view.getFloat64(BYTES * (start + k), true);
  return array;
}
