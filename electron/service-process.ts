import { once } from 'node:events';
import { join } from 'node:path';
import { utilityProcess, type MessagePortMain, type UtilityProcess } from 'electron';
import type { FromUtility, ToUtility } from './utility.ts';

const CLOSING_LIMIT_MS = 5000;

/** The utility process that holds the service, so that neither the database nor a solve can stall the window. */
export class ServiceProcess {
  private readonly database: string;
  private readonly onLost: (reason: string) => void;
  private child: UtilityProcess | undefined;

  constructor(database: string, onLost: (reason: string) => void) {
    this.database = database;
    this.onLost = onLost;
  }

  /** Gives the service a page's line, starting the service if it is not running. */
  connect(page: MessagePortMain): void {
    this.child ??= this.start();
    this.child.postMessage('page' satisfies ToUtility, [page]);
  }

  /** Lets the service close its database, and ends it by force if it does not. */
  async stop(): Promise<void> {
    const { child } = this;
    if (!child) return;
    this.child = undefined;
    child.postMessage('close' satisfies ToUtility);
    await once(child, 'exit', { signal: AbortSignal.timeout(CLOSING_LIMIT_MS) }).catch(() => child.kill());
  }

  private start(): UtilityProcess {
    const entry = join(import.meta.dirname, 'utility.js');
    const child = utilityProcess.fork(entry, [this.database], { serviceName: 'Ambit service' });
    const lose = (reason: string): void => {
      if (this.child !== child) return;
      this.child = undefined;
      child.kill();
      this.onLost(reason);
    };
    child.on('message', ({ failure }: FromUtility) => lose(failure));
    child.on('exit', (status) => lose(`The service ended with status ${status}. Everything that was saved is safe.`));
    return child;
  }
}
