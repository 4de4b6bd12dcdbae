import { parse, stringify } from 'devalue';
import type { Api, Calls, Jobs, RunningJob } from '../../service/api.ts';
import type { HostMessage, PageMessage } from '../../service/transport/messages.ts';

interface Waiting {
  resolve(value: unknown): void;
  reject(error: Error): void;
  onProgress?(progress: unknown): void;
  /** The last progress. */
  last?: Record<string, unknown>;
}

/** The service's API, over any line that carries text. */
export class RemoteApi implements Api {
  private readonly sendText: (text: string) => void;
  private readonly waiting = new Map<number, Waiting>();
  private lastId = 0;

  constructor(sendText: (text: string) => void) {
    this.sendText = sendText;
  }

  // Arrow functions, so that a screen may take them off the object.
  readonly call = <Name extends keyof Calls>(
    name: Name,
    request: Parameters<Calls[Name]>[0],
  ): Promise<ReturnType<Calls[Name]>> => this.ask({ type: 'call', id: ++this.lastId, name, request });

  readonly start = <Name extends keyof Jobs>(
    name: Name,
    request: Jobs[Name]['request'],
    onProgress?: (progress: Jobs[Name]['progress']) => void,
  ): RunningJob<Jobs[Name]['result']> => {
    const id = ++this.lastId;
    return {
      result: this.ask({ type: 'start', id, name, request }, onProgress),
      stop: () => {
        if (this.waiting.has(id)) this.send({ type: 'stop', id });
      },
    };
  };

  receive(text: string): void {
    const message: HostMessage = parse(text);
    const waiting = this.waiting.get(message.id);
    if (message.type === 'progress') return waiting && report(waiting, message);
    this.waiting.delete(message.id);
    if (message.type === 'error') waiting?.reject(Object.assign(new Error(message.message), { name: message.name }));
    else waiting?.resolve(message.value);
  }

  /** The line has dropped, so nothing that was asked will be answered. */
  failAll(reason: string): void {
    for (const { reject } of this.waiting.values()) reject(new Error(reason));
    this.waiting.clear();
  }

  private ask<Result>(message: PageMessage, onProgress?: Waiting['onProgress']): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.send(message);
      this.waiting.set(message.id, { resolve, reject, onProgress });
    });
  }

  private send(message: PageMessage): void {
    this.sendText(stringify(message));
  }
}

function report(waiting: Waiting, { value, kept = [] }: Extract<HostMessage, { type: 'progress' }>): void {
  const whole = value as Record<string, unknown>;
  for (const key of kept) whole[key] = waiting.last?.[key];
  waiting.last = whole;
  waiting.onProgress?.(whole);
}
