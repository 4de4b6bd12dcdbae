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
  chooseFiles: (purpose) => ask(CHANNELS.chooseFiles, purpose),
  saveFile: (file) => ask(CHANNELS.saveFile, file),
  savePdf: (page) => ask(CHANNELS.savePdf, page),
};

contextBridge.exposeInMainWorld('ambit', bridge);

/** Electron puts the channel's name before an error's message, which is no use to the user who reads it. */
function ask<Answer>(channel: string, argument?: unknown): Promise<Answer> {
  return ipcRenderer.invoke(channel, argument).catch(({ message }: Error) => {
    throw new Error(message.replace(/^Error invoking remote method '.*?': (Error: )?/, ''));
  });
}
