import { expect } from 'vitest';

/** For `toEqual`: these numbers, each to so many decimals. Spread a typed array before comparing it. */
export const near = (values: ArrayLike<number>, decimals = 10) =>
  Array.from(values, (value) => expect.closeTo(value, decimals));
