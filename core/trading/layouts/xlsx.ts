import type { Sheet } from 'write-excel-file/universal';
import { sheet, workbookOf, type Formatted } from '../../formats/workbook.ts';
import type { RuleCheck } from '../../mandate/check.ts';
import { tradedValue } from '../settlement.ts';
import type { Layout } from './definition.ts';
import { cellOf, standardFields } from './fields.ts';
import type { Orders } from './orders.ts';
import { ORDER_FIELDS, type OrderField, type OrderSettings } from './settings.ts';

const MONEY = '#,##0.00';
const PERCENT = '0.000%';
const FORMATS: Partial<Record<OrderField, string>> = {
  price: '#,##0.00##',
  value: MONEY,
  cost: MONEY,
  weightBefore: PERCENT,
  weightAfter: PERCENT,
};

/** A workbook of the trades, their totals, the compliance result and the run's inputs. */
export const xlsx: Layout = {
  extension: 'xlsx',
  write(orders, settings) {
    const inputs = orders.inputs.map((pair) => pair.map((value) => ({ value })));
    const sheets = [trades(orders, settings), summary(orders), compliance(orders)];
    return workbookOf([...sheets, sheet('Inputs', ['Input', 'Value'], inputs)]);
  },
};

function trades(orders: Orders, settings: OrderSettings): Sheet<Blob> {
  const fields = standardFields(orders);
  const rows = orders.orders.map((order) =>
    fields.map((field) => ({ value: cellOf(field, order, orders, settings), format: FORMATS[field] })),
  );
  const headings = fields.map((field) => ORDER_FIELDS[field]);
  return sheet('Trades', headings, rows);
}

function summary({ list }: Orders): Sheet<Blob> {
  const figures: [label: string, value: number, format: string][] = [
    ['Cash before, with any flow', list.cashBefore, MONEY],
    ['Sales', tradedValue(list.trades, 'sell'), MONEY],
    ['Purchases', tradedValue(list.trades, 'buy'), MONEY],
    ['Costs', list.cost, MONEY],
    ['Cash after', list.cash, MONEY],
    ['Net asset value before', list.navBefore, MONEY],
    ['Net asset value after', list.nav, MONEY],
    ['One-way turnover', list.turnover, PERCENT],
    ['Trades', list.trades.length, '0'],
  ];
  const rows = figures.map(([label, value, format]) => [{ value: label }, { value, format }]);
  return sheet('Summary', ['Figure', 'Value'], rows);
}

function compliance({ list }: Orders): Sheet<Blob> {
  const reading = (check: RuleCheck | undefined, part: 'value' | 'limit' | 'headroom'): Formatted => ({
    value: check?.[part],
    format: check?.unit === 'weight' ? PERCENT : undefined,
  });
  const rows = list.compliance.rules.map((after) => {
    const before = list.complianceBefore.rules.find(({ id }) => id === after.id);
    return [
      ...[after.id, after.sentence, before?.status].map((value) => ({ value })),
      reading(before, 'value'),
      { value: after.status },
      ...(['value', 'limit', 'headroom'] as const).map((part) => reading(after, part)),
      { value: after.subject },
    ];
  });
  const headings = ['Rule', 'Says', 'Before', 'Value before', 'After', 'Value after', 'Limit', 'Headroom', 'Tightest'];
  return sheet('Compliance', headings, rows);
}
