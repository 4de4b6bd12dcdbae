import type { Cell as SheetCell, Sheet } from 'write-excel-file/universal';
import type { RuleCheck } from '../../mandate/check.ts';
import { tradedValue } from '../settlement.ts';
import type { Layout } from './definition.ts';
import type { Cell } from './delimited.ts';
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

/** In characters. */
const [NARROWEST, WIDEST, FIGURE_WIDTH] = [8, 90, 15];

interface Formatted {
  value: Cell | null;
  format?: string;
}

/** A workbook of the trades, their totals, the compliance result and the run's inputs. */
export const xlsx: Layout = {
  extension: 'xlsx',
  async write(orders, settings) {
    const { default: writeWorkbook } = await import('write-excel-file/universal');
    const inputs = orders.inputs.map((pair) => pair.map((value) => ({ value })));
    const sheets = [trades(orders, settings), summary(orders), compliance(orders)];
    const workbook = writeWorkbook([...sheets, sheet('Inputs', ['Input', 'Value'], inputs)]);
    return new Uint8Array(await (await workbook.toBlob()).arrayBuffer());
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

function sheet(name: string, headings: string[], rows: Formatted[][]): Sheet<Blob> {
  const widthOf = ({ value }: Formatted): number => (typeof value === 'number' ? FIGURE_WIDTH : (value?.length ?? 0));
  const columns = headings.map((heading, column) => {
    const widest = rows.reduce((most, row) => Math.max(most, widthOf(row[column])), heading.length);
    return { width: Math.min(Math.max(widest + 2, NARROWEST), WIDEST) };
  });
  const header = headings.map((value, column): SheetCell => {
    return { value, fontWeight: 'bold', align: typeof rows[0]?.[column].value === 'number' ? 'right' : 'left' };
  });
  return { sheet: name, data: [header, ...rows.map((row) => row.map(cell))], columns, stickyRowsCount: 1 };
}

/** Text is formatted as text too, so that it does not turn into a formula or a number when its cell is edited. */
function cell({ value, format }: Formatted): SheetCell {
  if (value == null) return null;
  return typeof value === 'number' ? { type: Number, value, format } : { type: String, value, format: '@' };
}
