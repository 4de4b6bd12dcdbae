import { costOfTrade } from '../trading/costs.ts';
import type { Universe } from '../universe/types.ts';
import { longTermFrom } from './calendar.ts';
import { addedToBill, type Ledger, type RatedLot } from './ledger.ts';
import { TAX_DEFAULTS } from './terms.ts';

/** What selling one whole lot would do. Amounts are in the fund's currency. */
export interface LotStanding extends RatedLot {
  value: number;
  gain: number;
  tax: number;
  longTermFrom: string;
  /** Far enough below its cost, with a credit worth more than selling it and buying as much of something like it. */
  harvest: boolean;
}

export function standingOfLots({ securities, terms: trading }: Universe, { lots, terms }: Ledger): LotStanding[] {
  const { harvestBelow = TAX_DEFAULTS.harvestBelow, owedSoFar } = terms;
  return lots.flatMap((own, security) =>
    own.map((lot) => {
      const value = lot.quantity * lot.unitValue;
      const roundTrip =
        costOfTrade(securities[security], -value, trading) + costOfTrade(securities[security], value, trading);
      const isDeep = lot.unitValue <= (1 - harvestBelow) * lot.unitCost;
      return {
        ...lot,
        ...{ value, gain: value - lot.quantity * lot.unitCost, tax: lot.rate * value },
        longTermFrom: longTermFrom(lot.acquired, terms),
        harvest: isDeep && -addedToBill(lot.rate * value, owedSoFar) > roundTrip,
      };
    }),
  );
}
