// The engine as a Node child process.
import { serveEngine } from './server.ts';

process.on('disconnect', () => process.exit());
// A terminal sends Ctrl+C to the whole process group. The parent decides what it means.
process.on('SIGINT', () => {});

serveEngine({
  post: (message) => process.send?.(message, undefined, undefined, () => {}),
  listen: (listener) => process.on('message', listener),
});
