import type { Orders } from './orders.ts';
import type { OrderSettings } from './settings.ts';

/** One form in which a trade list leaves Ambit. */
export interface Layout {
  /** Without the dot. */
  extension: string;
  write(orders: Orders, settings: OrderSettings): Uint8Array | Promise<Uint8Array>;
}
