import type { Trade } from '../types.ts';

/** What a layout writes. */
export interface Orders {
  /** The fund's name. */
  fund: string;
  trades: readonly Trade[];
}

/** One form in which a trade list leaves Ambit. */
export interface Layout {
  /** Without the dot. */
  extension: string;
  write(orders: Orders): Uint8Array;
}
