import { DEFAULT_TIME_LIMIT_SECONDS, type Runtime, type SearchSettings } from '../solve/types.ts';

/** Work that has nothing to show yet may run over by this long. */
const GRACE_SECONDS = 2;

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

  /** Lets the host's messages in, and says whether there is time for more. */
  async goesOn(hasNothing = false): Promise<boolean> {
    await this.runtime.breathe?.();
    return this.left > (hasNothing ? -GRACE_SECONDS : 0);
  }
}
