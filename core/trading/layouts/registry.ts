import { csv } from './csv.ts';
import { custom } from './custom.ts';
import type { Layout } from './definition.ts';
import { fix } from './fix.ts';
import { ibkr } from './ibkr.ts';
import type { Orders } from './orders.ts';
import type { LayoutChoice, LayoutName, OrderSettings } from './settings.ts';
import { xlsx } from './xlsx.ts';
import { requireSound } from '../soundness.ts';

const LAYOUTS: Record<LayoutName, Layout> = { csv, xlsx, ibkr, fix };

/** The only way out for a list, and one that breaks a rule or overdraws the fund is refused. */
export async function exportTrades(
  choice: LayoutChoice,
  orders: Orders,
  settings: OrderSettings = {},
): Promise<{ extension: string; bytes: Uint8Array }> {
  requireSound(orders.list, 'exported');
  const layout = typeof choice === 'string' ? LAYOUTS[choice] : custom(choice);
  return { extension: layout.extension, bytes: await layout.write(orders, settings) };
}
