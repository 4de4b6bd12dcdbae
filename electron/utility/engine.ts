// The engine as a utility process. Its one message from the main process carries the port to the service.
import { serveEngine } from '../../service/engine/server.ts';

process.parentPort.on('message', ({ ports: [service] }) => {
  serveEngine({
    post: (message) => service.postMessage(message),
    listen: (listener) => void service.on('message', ({ data }) => listener(data)),
  });
  service.on('close', () => process.exit(0));
  service.start();
});
