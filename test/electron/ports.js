import { EventEmitter } from 'node:events';

/** Electron's MessagePortMain over a Node port: an emitter of `{ data, ports }` that is silent until it is started. */
export class PortMain extends EventEmitter {
  constructor(port) {
    super();
    this.port = port;
  }

  start() {
    this.port.on('message', (data) => this.emit('message', { data, ports: [] }));
    this.port.on('close', () => this.emit('close'));
  }

  postMessage(message) {
    this.port.postMessage(message);
  }
}
