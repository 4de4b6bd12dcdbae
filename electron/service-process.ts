import { once } from 'node:events';
import { join } from 'node:path';
import { MessageChannelMain, utilityProcess, type MessagePortMain, type UtilityProcess } from 'electron';
import type { Failure, FromService, ToService } from './utility/messages.ts';

const CLOSING_LIMIT_MS = 5000;

/** The service and its engine, each in a utility process, so that neither the database nor a solve stalls the window. */
export class ServiceProcess {
  /** A backup for the next service to restore before it opens the database. */
  restoreFrom: string | undefined;
  private readonly database: string;
  private readonly onLost: (failure: Failure) => void;
  private readonly engines = new Map<number, UtilityProcess>();
  private service: UtilityProcess | undefined;

  constructor(database: string, onLost: (failure: Failure) => void) {
    this.database = database;
    this.onLost = onLost;
  }

  /** Gives the service a page's line, starting the service if it is not running. */
  connect(page: MessagePortMain): void {
    this.service ??= this.startService();
    this.tell({ type: 'page' }, page);
  }

  /** Lets the service close its database, and ends it by force if it does not. */
  async stop(): Promise<void> {
    const { service } = this;
    if (!service) return;
    this.tell({ type: 'close' });
    this.release();
    await once(service, 'exit', { signal: AbortSignal.timeout(CLOSING_LIMIT_MS) }).catch(() => service.kill());
  }

  private startService(): UtilityProcess {
    const service = fork('service', this.database, ...(this.restoreFrom ? [this.restoreFrom] : []));
    this.restoreFrom = undefined;
    const hear = (message: FromService): void => {
      if (this.service !== service) return;
      if (message.type === 'start-engine') this.startEngine(message.engineId);
      if (message.type === 'kill-engine') this.engines.get(message.engineId)?.kill();
      if (message.type === 'failure') {
        this.release();
        service.kill();
        this.onLost(message);
      }
    };
    service.on('message', hear);
    service.on('exit', (code) => hear({ type: 'failure', reason: `The service ended with exit code ${code}.` }));
    return service;
  }

  private startEngine(engineId: number): void {
    const engine = fork('engine');
    this.engines.set(engineId, engine);
    engine.on('exit', (code) => {
      if (this.engines.get(engineId) !== engine) return;
      this.engines.delete(engineId);
      this.tell({ type: 'engine-ended', engineId, reason: `exit code ${code}` });
    });
    const { port1, port2 } = new MessageChannelMain();
    engine.postMessage(null, [port1]);
    this.tell({ type: 'engine-started', engineId }, port2);
  }

  /** The service is heard no more, and its engines end. */
  private release(): void {
    this.service = undefined;
    for (const engine of this.engines.values()) engine.kill();
    this.engines.clear();
  }

  private tell(message: ToService, ...ports: MessagePortMain[]): void {
    this.service?.postMessage(message, ports);
  }
}

function fork(role: 'service' | 'engine', ...args: string[]): UtilityProcess {
  const entry = join(import.meta.dirname, `${role}-utility.js`);
  // A fatal error is followed by "exit", which is where it is dealt with.
  return utilityProcess.fork(entry, args, { serviceName: `Ambit ${role}` }).on('error', () => {});
}
