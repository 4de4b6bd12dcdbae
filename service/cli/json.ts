/** A value that is spelt already. */
export class JsonText {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/**
 * A document's text, piece by piece. A top-level value may be an iterator, which is written as an array, an item at a
 * time: the frontier of a few thousand securities can be longer than the longest string. An item may be `JsonText`.
 */
export function* jsonPieces(document: object): Generator<string> {
  const entries = Object.entries(document).filter(([, value]) => value !== undefined);
  yield '{';
  for (const [place, [key, value]] of entries.entries()) {
    yield `${place > 0 ? ',' : ''}${JSON.stringify(key)}:`;
    yield* typeof value?.next === 'function' ? arrayPieces(value) : [JSON.stringify(value, finite)];
  }
  yield '}';
}

function* arrayPieces(items: Iterable<unknown>): Generator<string> {
  let separator = '';
  yield '[';
  for (const item of items) {
    yield separator + (item instanceof JsonText ? item.text : JSON.stringify(item, finite));
    separator = ',';
  }
  yield ']';
}

/** JSON would turn an infinite gap into null, which a script could read as no gap. */
function finite(_key: string, value: unknown): unknown {
  return typeof value === 'number' && Math.abs(value) === Infinity ? Math.sign(value) * Number.MAX_VALUE : value;
}
