import { ipcMain, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import { CHANNELS } from './channels.ts';
import { chooseFiles, saveFile } from './dialogs.ts';
import { PAGE_ORIGIN } from './pages.ts';
import { savePdf } from './pdf.ts';
import type { ServiceProcess } from './service-process.ts';

const purposeSchema = z.enum(['data', 'backup']).default('data');
const fileSchema = z.strictObject({ name: z.string().min(1), bytes: z.instanceof(Uint8Array) });
const pageSchema = z.strictObject({ name: z.string().min(1), html: z.string() });

/** Answers the workbench's own top frame, and nothing else. */
export function answerPage(window: BrowserWindow, service: ServiceProcess): void {
  const isWorkbench = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    sender === window.webContents && senderFrame?.origin === PAGE_ORIGIN && senderFrame.parent === null;

  function handle(channel: string, answer: (argument: unknown) => Promise<unknown>): void {
    ipcMain.handle(channel, (event, argument) => {
      if (!isWorkbench(event)) throw new Error('Only the workbench may ask this.');
      return answer(argument);
    });
  }

  ipcMain.on(CHANNELS.connect, (event) => {
    if (isWorkbench(event) && event.ports.length === 1) service.connect(event.ports[0]);
  });
  handle(CHANNELS.chooseFiles, (purpose) => chooseFiles(window, purposeSchema.parse(purpose)));
  handle(CHANNELS.saveFile, (file) => saveFile(window, fileSchema.parse(file)));
  handle(CHANNELS.savePdf, (page) => savePdf(window, pageSchema.parse(page)));
}
