import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { exportTrades } from '../../../core/trading/layouts/registry.ts';

const trade = {
  ...{ id: 'NESN', name: 'Nestlé', side: 'sell', quantity: 1200, price: 97.345, currency: 'CHF' },
  ...{ value: 121_486.56, cost: 60.74, weightBefore: 0.0123456789, weightAfter: -0.004 },
};

const textOf = (fund, trades) => Buffer.from(exportTrades('csv', { fund, trades }).bytes).toString();

describe('the CSV layout', () => {
  it('writes UTF-8 that Excel recognises, with negative numbers left as numbers', () => {
    expect(textOf('Europe', [trade])).toBe(
      '\uFEFFfund,id,name,side,quantity,price,currency,value,cost,weightBefore,weightAfter\r\n' +
        'Europe,NESN,Nestlé,sell,1200,97.345,CHF,121486.56,60.74,0.012346,-0.004\r\n',
    );
  });

  it('writes the header alone for no trades', () => {
    expect(textOf('Europe', []).split('\r\n')).toHaveLength(2);
  });

  it.each(['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', ' =1', '=1\n+2'])('keeps %j from becoming a formula', (text) => {
    const [row] = Papa.parse(textOf(text, [{ ...trade, id: text, name: text }]), { header: true }).data;
    expect([row.fund, row.id, row.name]).toEqual(Array(3).fill(`'${text}`));
  });

  it.each(['A, B', 'A;=1', 'A\t=1', 'A "B"', 'A\r\nB'])('keeps %j in one field', (name) => {
    const text = textOf('Europe', [{ ...trade, name }]);
    expect(text).toContain(`,"${name.replaceAll('"', '""')}",sell,`);
  });
});
