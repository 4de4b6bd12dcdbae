// Stands in for a search thread: it answers with its thread's id, or fails when told to.
import { parentPort, threadId } from 'node:worker_threads';

parentPort.on('message', (port) =>
  port.on('message', (order) => {
    if (order === 'throw') throw new Error('out of range');
    if (order === 'exit') process.exit(7);
    port.postMessage(order === 'id' ? threadId : order);
  }),
);
