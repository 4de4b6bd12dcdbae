import { describe, expect, it } from 'vitest';
import { pastedCells, tableText } from '../../renderer/components/grid/columns.ts';
import { securityColumns } from '../../renderer/screens/data/security-columns.ts';
import { changesFrom } from '../../renderer/screens/data/security-edits.ts';

describe('copying a grid', () => {
  const columns = [
    { title: 'Name', value: (row) => row.name },
    { title: 'Weight', value: (row) => row.weight, kind: 'percent' },
    { title: 'Value', value: (row) => row.value, kind: 'number' },
  ];
  const rows = [
    { name: '=1+1', weight: -0.012345, value: 1234567.5 },
    { name: 'Two\tcells', weight: null, value: 0 },
  ];

  it('gives a spreadsheet full figures, and text that it will not run', () => {
    expect(tableText(columns, rows)).toBe('Name\tWeight\tValue\n\'=1+1\t-1.2345%\t1234567.5\n"Two\tcells"\t\t0');
  });

  it('reads its own copy back', () => {
    expect(pastedCells(`${tableText(columns, rows)}\n`).slice(1)).toEqual([
      ['=1+1', '-1.2345%', '1234567.5'],
      ['Two\tcells', '', '0'],
    ]);
  });
});

describe('editing securities', () => {
  const row = { security: { id: 'A', sector: 'Energy', lotSize: 10, attributes: { rating: 'AA' } } };
  const columns = securityColumns([row], 'p.a.');
  const cell = (title, text) => ({ row, text, column: columns.find((column) => column.title.includes(title)) });

  it('gathers the cells of one security into one change, in stored units', () => {
    const cells = [cell('Sector', ''), cell('Exp. return', '7'), cell('rating', 'B'), cell('Quantity', '1,200')];
    expect(changesFrom(cells, [row])).toStrictEqual({
      securities: [{ id: 'A', lotSize: 10, expectedReturn: 0.07, attributes: { rating: 'B' } }],
      positions: [{ id: 'A', quantity: 1200 }],
    });
  });

  it('keeps an edit that was stored while this one waited', () => {
    const latest = { security: { ...row.security, country: 'Spain' } };
    expect(changesFrom([cell('Lot', '5')], [latest]).securities[0]).toMatchObject({ country: 'Spain', lotSize: 5 });
  });

  it('names the cell that cannot be read', () => {
    expect(() => changesFrom([cell('Lot', 'ten')], [row])).toThrow('Lot of A: "ten" is not a number.');
  });
});
