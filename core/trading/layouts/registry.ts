import { csv } from './csv.ts';
import type { Layout, Orders } from './definition.ts';

const LAYOUTS = { csv } satisfies Record<string, Layout>;

export type LayoutName = keyof typeof LAYOUTS;

export const LAYOUT_NAMES = Object.keys(LAYOUTS) as LayoutName[];

export function exportTrades(name: LayoutName, orders: Orders): { extension: string; bytes: Uint8Array } {
  const layout = LAYOUTS[name];
  return { extension: layout.extension, bytes: layout.write(orders) };
}
