import { contextBridge, ipcRenderer } from 'electron';
import type { DesktopBridge } from '../service/transport/messages.ts';
import { CHANNELS } from './channels.ts';

// The main process hands the far end to the service. It closes with the page, which stops the page's jobs.
const { port1: line, port2: farEnd } = new MessageChannel();
ipcRenderer.postMessage(CHANNELS.connect, null, [farEnd]);

/** Listeners get the data alone: an IPC event would hand the page `ipcRenderer`. */
const bridge: DesktopBridge = {
  send: (message) => line.postMessage(message),
  onMessage: (listener) => void (line.onmessage = ({ data }) => listener(data)),
  onMenu: (listener) => void ipcRenderer.on(CHANNELS.menu, (_event, command) => listener(command)),
  chooseFiles: () => ipcRenderer.invoke(CHANNELS.chooseFiles),
  saveFile: (file) => ipcRenderer.invoke(CHANNELS.saveFile, file),
};

contextBridge.exposeInMainWorld('ambit', bridge);
