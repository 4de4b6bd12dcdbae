import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pack, packInParts, toJson, unpack } from '../../db/codec.ts';

describe('the stored form', () => {
  it('is JSON beside little-endian doubles, sparse where that pays', () => {
    const { json, numbers } = pack({
      dense: Float64Array.of(1, 2),
      sparse: Float64Array.of(0, 0, -2, 0),
      gap: Infinity,
    });
    expect(json).toBe('{"dense":{"$doubles":[0,2]},"sparse":{"$doubles":[2,1],"length":4,"at":[2]},"gap":1e999}');
    expect(Buffer.from(numbers).toString('hex')).toBe('000000000000f03f' + '0000000000000040' + '00000000000000c0');
  });

  it('writes once an array that two segments share', () => {
    const corner = Float64Array.of(0.25, 0.75);
    const packed = pack([corner, corner]);
    expect(packed.numbers).toHaveLength(16);
    expect(unpack(packed)).toEqual([corner, corner]);
  });

  it('keeps 32-bit words on the boundaries of doubles, and an empty array apart from the next', () => {
    const value = [Uint32Array.of(1, 2, 2 ** 32 - 1), new Float64Array(), Float64Array.of(1)];
    const packed = pack(value);
    expect(packed.json).toBe('[{"$words":[0,3]},{"$doubles":[2,0],"length":0,"at":[]},{"$doubles":[2,1]}]');
    expect(Buffer.from(packed.numbers).toString('hex')).toBe('0100000002000000ffffffff00000000000000000000f03f');
    expect(unpack(packed)).toEqual(value);
    expect(() => unpack({ ...packed, numbers: packed.numbers.subarray(0, 20) })).toThrow('cut short');
  });

  it('has the same bytes in parts of any size', () => {
    const arrays = fc.array(fc.oneof(fc.float64Array(), fc.uint32Array()));
    const property = fc.property(arrays, fc.integer({ min: 1, max: 200 }), (value, partBytes) => {
      const { json, parts } = packInParts(value, partBytes);
      expect({ json, numbers: new Uint8Array(Buffer.concat([...parts])) }).toEqual(pack(value));
    });
    return fc.assert(property, { seed: 1 });
  });

  it('gives back every double, gaps and infinities included', async () => {
    const entry = fc.oneof(
      fc.constant(0),
      fc.constant(NaN),
      fc.double().filter((x) => x !== 0),
    );
    const property = fc.property(fc.array(fc.array(entry)), (rows) => {
      const arrays = rows.map((row) => Float64Array.from(row));
      expect(unpack(pack(arrays))).toEqual(arrays);
    });
    await fc.assert(property, { seed: 1 });
    expect(JSON.parse(toJson({ low: -Infinity, high: Infinity }))).toEqual({ low: -Infinity, high: Infinity });
  });

  it("leaves alone a user's text that looks like its own markers", () => {
    const security = { id: '1e999', attributes: { $doubles: '[0,1]' } };
    expect(unpack(pack(security))).toEqual(security);
  });
});
