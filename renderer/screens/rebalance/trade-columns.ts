import { h } from 'vue';
import type { Trade } from '../../../core/trading/types.ts';
import type { Column } from '../../components/grid/columns.ts';
import { decimal, percent, price } from '../../format.ts';

const SIDES = { buy: { word: 'Buy', colour: 'var(--accent)' }, sell: { word: 'Sell', colour: 'var(--fund)' } };

export function tradeColumns(currency: string, named: boolean): Column<Trade>[] {
  const name: Column<Trade> = { title: 'Name', value: (trade) => trade.name, width: 130, grow: true };
  return [
    {
      title: 'Side',
      value: ({ side }) => SIDES[side].word,
      render: ({ side }) => h('strong', { style: { color: SIDES[side].colour } }, SIDES[side].word),
      width: 62,
    },
    { title: 'Security', value: (trade) => trade.id, width: 92, grow: !named },
    ...(named ? [name] : []),
    { title: 'Shares', value: (trade) => trade.quantity, kind: 'number', width: 88 },
    { title: 'Price', value: (trade) => trade.price, kind: 'number', format: price, width: 80 },
    { title: 'Ccy', value: (trade) => trade.currency, width: 54 },
    { title: `Value ${currency}`, value: (trade) => trade.value, kind: 'number', format: decimal, width: 116 },
    { title: `Cost ${currency}`, value: (trade) => trade.cost, kind: 'number', format: decimal, width: 90 },
    { title: 'Before', value: (trade) => trade.weightBefore, kind: 'percent', format: percent, width: 72 },
    { title: 'After', value: (trade) => trade.weightAfter, kind: 'percent', format: percent, width: 72 },
  ];
}
