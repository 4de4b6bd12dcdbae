import { DEFAULT_TIME_LIMIT_SECONDS, GRACE_SECONDS, type Runtime, type SearchSettings } from '../solve/types.ts';

/** One round gets this long however late it is, since GLPK has nothing to show for one half done. */
const LEAST_LINEAR_SECONDS = 5;

/** For a solve in rounds: how long each may take, and whether there may be another. */
export interface Pace {
  seconds: number;
  goesOn(): Promise<boolean>;
}

/** The time left to a search, which a request to stop takes away. */
export class Clock {
  private readonly end: number;
  private readonly runtime: Runtime;

  constructor({ timeLimitSeconds = DEFAULT_TIME_LIMIT_SECONDS, ...runtime }: SearchSettings & Runtime) {
    this.end = performance.now() + 1000 * timeLimitSeconds;
    this.runtime = runtime;
  }

  /** In seconds, and negative once it has run out. */
  get left(): number {
    return this.runtime.signal?.aborted ? -Infinity : (this.end - performance.now()) / 1000;
  }

  /** For a linear programme whose early rounds are worth little. */
  pace(): Pace {
    return { seconds: Math.max(LEAST_LINEAR_SECONDS, this.left), goesOn: () => this.goesOn(true) };
  }

  /** Lets the host's messages in, and says whether there is time for more. */
  async goesOn(hasNothing = false): Promise<boolean> {
    await this.runtime.breathe?.();
    return this.left > (hasNothing ? -GRACE_SECONDS : 0);
  }
}
