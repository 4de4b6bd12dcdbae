import { deserialize, serialize } from 'node:v8';
import type { EngineLauncher } from '../../../service/engine/launcher.ts';
import { serveEngine } from '../../../service/engine/server.ts';

/**
 * The real engine in the test's own process, where its code is already loaded. As between processes, each message is
 * copied when it is sent and arrives later. Killing it stops only the tasks that heed a stop.
 */
export const launchInProcess: EngineLauncher = ({ onMessage }) => {
  const started = [];
  let isAlive = true;
  let receive;
  function carry(message, deliver) {
    const bytes = serialize(message);
    setImmediate(() => isAlive && deliver(deserialize(bytes)));
  }
  serveEngine({ post: (message) => carry(message, onMessage), listen: (listener) => void (receive = listener) });
  return {
    post(message) {
      if (message.type === 'start') started.push(message.id);
      carry(message, receive);
    },
    kill() {
      isAlive = false;
      for (const id of started) receive({ type: 'stop', id });
    },
  };
};
