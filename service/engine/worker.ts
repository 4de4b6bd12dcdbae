// A search thread. Each solve sends it a fresh port, so that nothing said in one solve is heard in the next.
import { parentPort, type MessagePort } from 'node:worker_threads';
import { serveSearch } from '../../core/discrete/worker.ts';
import { channelOver } from './port-channel.ts';

parentPort?.on('message', (port: MessagePort) => serveSearch(channelOver(port)));
