// A worker thread. Each solve sends it a fresh port, so that nothing said in one solve is heard in the next.
import { setImmediate } from 'node:timers/promises';
import { parentPort, type MessagePort } from 'node:worker_threads';
import { serveThread } from '../../core/threads/errands.ts';
import { channelOver } from './port-channel.ts';

parentPort?.on('message', (port: MessagePort) => serveThread(channelOver(port), () => setImmediate()));
