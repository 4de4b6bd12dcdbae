import { estimateModel } from '../../core/estimation/estimate.ts';
import type { Model } from '../../core/estimation/model.ts';
import type { History, Universe } from '../../core/universe/types.ts';
import { buildUniverse } from '../../core/universe/universe.ts';
import type { EngineData } from './messages.ts';

/** A snapshot never changes, so its universe and model are worked out once, when a task first needs them. */
export class LoadedSnapshot {
  readonly data: EngineData;
  private readonly known: { universe?: Universe; model?: Model } = {};

  constructor(data: EngineData) {
    this.data = data;
  }

  get universe(): Universe {
    return (this.known.universe ??= buildUniverse(this.data.dataset));
  }

  get history(): History | undefined {
    return this.data.dataset.history;
  }

  get model(): Model {
    return (this.known.model ??= estimateModel(this.data.dataset, this.universe, this.data.settings));
  }
}
