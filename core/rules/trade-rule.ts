import type { Universe } from '../universe/types.ts';
import { valueHoldings, type Valuation } from '../universe/valuation.ts';
import { isHeld } from './definition.ts';
import { MissingDataError } from './scope.ts';

/** The fund before trading. */
export function today(universe: Universe): Valuation {
  if (!universe.holdings) throw new MissingDataError('it limits trading, and there are no holdings to trade from');
  return valueHoldings(universe);
}

/** Each security's trade over net asset value before trading: as given, or else what leads to these weights at no cost. */
export function movesTo(universe: Universe, weights: Float64Array, moves?: Float64Array): Float64Array {
  return (
    moves ??
    today(universe).weights.map((held, security) => (isHeld(weights[security] - held) ? weights[security] - held : 0))
  );
}
