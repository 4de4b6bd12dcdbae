import { expect, it } from 'vitest';
import { studyOf } from '../../core/studies/registry.ts';
import { parseList, pastedRows } from '../../renderer/screens/studies/typed-cells.ts';

const tableOf = (kind: string, key: string) => studyOf(kind).fields[key] as never;

it('reads a list of percentages, and never guesses at a comma', () => {
  expect(parseList(' 7, -2.5%\t3;4\n', 'percent')).toEqual([0.07, -0.025, 0.03, 0.04]);
  expect(() => parseList('1,5 2', 'percent')).toThrow('use a point');
});

it('reads pasted rows, with their headings, choices and a last list', () => {
  expect(pastedRows('Asset\tReturns\nA\t1\t2%\nB\t3\t4\n', tableOf('higher-moments', 'assets'))).toEqual([
    { name: 'A', returns: [0.01, 0.02] },
    { name: 'B', returns: [0.03, 0.04] },
  ]);
  const [bond] = pastedRows('X\tBanks\t1,000\t4\t0.9\t\tsenior secured', tableOf('credit-risk', 'bonds'));
  expect(bond).toEqual({ name: 'X', industry: 'Banks', value: 1000, duration: 4, spread: 0.009, seniority: 'secured' });
});

it('refuses a hole in a list, a cell too many, and a word for a number', () => {
  expect(() => pastedRows('A\t1\t\t2', tableOf('higher-moments', 'assets'))).toThrow('Row 1, Returns: a cell is empty');
  expect(() => pastedRows('1\t2\t3', tableOf('liabilities', 'liabilities'))).toThrow('Row 1 has 3 cells');
  expect(() => pastedRows('1\t2\n2\tten', tableOf('liabilities', 'liabilities'))).toThrow('Row 2, Amount');
});
