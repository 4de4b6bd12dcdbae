// A worker thread that plays a utility process: it has `process.parentPort`, and it lives until it is ended.
import { EventEmitter } from 'node:events';
import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import { PortMain } from './ports.js';

process.parentPort = Object.assign(new EventEmitter(), { postMessage: (message) => parentPort.postMessage(message) });
await import(pathToFileURL(workerData.entry).href);
parentPort.on('message', ({ data, ports }) =>
  process.parentPort.emit('message', { data, ports: ports.map((port) => new PortMain(port)) }),
);
