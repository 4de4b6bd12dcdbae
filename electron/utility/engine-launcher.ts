import type { MessageEvent, MessagePortMain } from 'electron';
import type { EngineLauncher } from '../../service/engine/launcher.ts';
import type { FromService, ToService } from './messages.ts';

let lastEngineId = 0;

/** Asks the main process for an engine, and holds messages back until the port to it arrives. */
export const launchUtilityEngine: EngineLauncher = ({ onMessage, onExit }) => {
  const engineId = ++lastEngineId;
  const unsent: unknown[] = [];
  let engine: MessagePortMain | undefined;

  function hear({ data, ports }: MessageEvent): void {
    const news: ToService = data;
    if (!('engineId' in news) || news.engineId !== engineId) return;
    if (news.type === 'engine-ended') {
      process.parentPort.off('message', hear);
      return onExit(news.reason);
    }
    engine = ports[0].on('message', (event) => onMessage(event.data));
    engine.start();
    for (const message of unsent.splice(0)) engine.postMessage(message);
  }

  process.parentPort.on('message', hear);
  process.parentPort.postMessage({ type: 'start-engine', engineId } satisfies FromService);
  return {
    post: (message) => void (engine ? engine.postMessage(message) : unsent.push(message)),
    kill: () => process.parentPort.postMessage({ type: 'kill-engine', engineId } satisfies FromService),
  };
};
