import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { jsonPieces } from '../../../service/cli/json.ts';

const textOf = (document) => [...jsonPieces(document)].join('');

it('writes what JSON.stringify does, with an iterator as an array', () => {
  const values = fc.dictionary(fc.string(), fc.option(fc.jsonValue(), { nil: undefined }));
  const property = fc.property(values, fc.array(fc.jsonValue()), (document, items) => {
    expect(textOf({ ...document, items: items.values() })).toBe(JSON.stringify({ ...document, items }));
  });
  fc.assert(property, { seed: 1 });
});

it('writes infinities as numbers, at any depth', () => {
  const document = { gap: Infinity, unproved: [{ from: -Infinity }] };
  expect(JSON.parse(textOf(document))).toEqual({ gap: Number.MAX_VALUE, unproved: [{ from: -Number.MAX_VALUE }] });
});
