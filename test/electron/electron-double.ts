import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';
import { Worker } from 'node:worker_threads';
import { vi } from 'vitest';
import { PortMain } from './ports.js';

/**
 * The parts of Electron that the shell uses, behaving as Electron's documentation says. `electron` is the module;
 * `seen` is what the shell has done with it.
 */
export function createElectronDouble({ isFirstInstance = true, isPackaged = false } = {}) {
  const seen = {
    isReady: false,
    windows: [],
    utilities: [],
    schemes: [],
    switches: {},
    protocols: new Map(),
    menu: [],
  };
  const handlers = new Map();
  const whenReady =
    (action) =>
    (...args) => {
      if (!seen.isReady) throw new Error('Electron is not ready yet.');
      return action(...args);
    };

  const app = Object.assign(new EventEmitter(), {
    requestSingleInstanceLock: () => isFirstInstance,
    whenReady: () => new Promise((resolve) => app.once('ready', resolve)),
    isPackaged,
    commandLine: {
      appendSwitch(name, value = '') {
        if (seen.isReady) throw new Error('Switches must be set before Electron is ready.');
        seen.switches[name] = value;
      },
    },
    exit: vi.fn(),
    quit() {
      if (!isPrevented(app, 'will-quit')) app.exit(0);
    },
  });

  const ipcMain = Object.assign(new EventEmitter(), {
    handle: (channel, handler) => handlers.set(channel, handler),
    invoke: async (channel, event, argument) => structuredClone(await handlers.get(channel)(event, argument)),
  });

  class BrowserWindow extends EventEmitter {
    focus = vi.fn();
    restore = vi.fn();
    isMinimized = () => true;
    isDestroyed = () => false;
    show = vi.fn();
    destroy = vi.fn();
    webContents = Object.assign(new EventEmitter(), {
      printToPDF: vi.fn(async () => Buffer.from(`%PDF of ${await this.response.text()}`)),
      setWindowOpenHandler: vi.fn(),
      setWebRTCIPHandlingPolicy: vi.fn(),
      send: (channel, value) => this.page.ipcRenderer.emit(channel, { sender: 'ipcRenderer' }, value),
      session: {
        setPermissionRequestHandler: vi.fn(),
        setPermissionCheckHandler: vi.fn(),
        setSpellCheckerEnabled: vi.fn(),
        setSpellCheckerLanguages: vi.fn(),
        webRequest: { onBeforeRequest: vi.fn() },
      },
    });

    constructor(options) {
      super();
      this.options = options;
      whenReady(() => seen.windows.push(this))();
      app.emit('web-contents-created', {}, this.webContents);
    }

    async loadURL(url) {
      this.page?.close();
      this.url = url;
      if (this.options.webPreferences.preload) this.page = openPage(this, url, ipcMain);
      else this.response = await seen.protocols.get(new URL(url).protocol.slice(0, -1))({ url });
      this.emit('ready-to-show');
    }
  }

  const electron = {
    app,
    ipcMain,
    BrowserWindow,
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBox: vi.fn(async () => ({ response: 1 })) },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (seen.menu = menu) },
    protocol: {
      registerSchemesAsPrivileged(schemes) {
        if (seen.isReady) throw new Error('Schemes must be registered before Electron is ready.');
        seen.schemes.push(...schemes);
      },
      handle: whenReady((scheme, handler) => seen.protocols.set(scheme, handler)),
    },
    utilityProcess: {
      fork: whenReady((entry, args, options) => {
        seen.utilities.push(new UtilityProcess(entry, args, options));
        return seen.utilities.at(-1);
      }),
    },
    MessageChannelMain: class {
      constructor() {
        const { port1, port2 } = new MessageChannel();
        Object.assign(this, { port1: new PortMain(port1), port2: new PortMain(port2) });
      }
    },
  };

  async function becomeReady() {
    seen.isReady = true;
    app.emit('ready');
    await Promise.resolve();
  }

  return { electron, seen, becomeReady };
}

/** Emits an event, and says whether a listener called it off. */
export function isPrevented(emitter, name, details = {}) {
  const preventDefault = vi.fn();
  emitter.emit(name, { ...details, preventDefault });
  return preventDefault.mock.calls.length > 0;
}

class UtilityProcess extends EventEmitter {
  isRunning = true;

  constructor(entry, argv, { serviceName }) {
    super();
    this.name = serviceName;
    this.thread = new Worker(new URL('utility-thread.js', import.meta.url), {
      argv,
      execArgv: [],
      workerData: { entry },
    });
    this.thread.on('message', (message) => this.emit('message', message));
    this.thread.on('exit', (code) => {
      this.isRunning = false;
      this.emit('exit', code);
    });
  }

  postMessage(data, transfer = []) {
    const ports = transfer.map(({ port }) => port);
    this.thread.postMessage({ data, ports }, ports);
  }

  kill() {
    void this.thread.terminate();
  }
}

/** Runs the preload as a sandbox does: one script, which can require `electron` and nothing else. */
function openPage(window, url, ipcMain) {
  const { protocol, host } = new URL(url);
  const event = { sender: window.webContents, senderFrame: { origin: `${protocol}//${host}`, parent: null } };
  const globals = {};
  const channels = [];
  const ipcRenderer = Object.assign(new EventEmitter(), {
    invoke: (channel, argument) =>
      ipcMain.invoke(channel, event, structuredClone(argument)).catch((error) => {
        throw new Error(`Error invoking remote method '${channel}': ${error}`);
      }),
    postMessage: (channel, message, ports) =>
      ipcMain.emit(channel, { ...event, ports: ports.map((port) => new PortMain(port)) }, message),
  });
  const modules = {
    electron: { ipcRenderer, contextBridge: { exposeInMainWorld: (name, value) => (globals[name] = value) } },
  };
  const preload = compileFunction(readFileSync(window.options.webPreferences.preload, 'utf8'), [
    'require',
    'MessageChannel',
  ]);
  preload(
    (name) => modules[name],
    function () {
      channels.push(new MessageChannel());
      return channels.at(-1);
    },
  );
  return { globals, event, ipcRenderer, close: () => channels.forEach(({ port1 }) => port1.close()) };
}
