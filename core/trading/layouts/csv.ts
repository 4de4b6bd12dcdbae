import type { Layout } from './definition.ts';
import { BYTE_ORDER_MARK, delimited } from './delimited.ts';
import { cellOf, standardFields } from './fields.ts';

export const csv: Layout = {
  extension: 'csv',
  write(orders, settings) {
    const fields = standardFields(orders);
    const rows = orders.orders.map((order) => fields.map((field) => cellOf(field, order, orders, settings)));
    return new TextEncoder().encode(BYTE_ORDER_MARK + delimited([fields, ...rows]));
  },
};
