import { BrowserWindow } from 'electron';
import type { PrintablePage } from '../service/transport/messages.ts';
import { saveFile } from './dialogs.ts';
import { whileServing } from './pages.ts';

/** Prints the page in a hidden window that has no scripts and no bridge, and asks where to save it. */
export async function savePdf(parent: BrowserWindow, { name, html }: PrintablePage): Promise<boolean> {
  const webPreferences = {
    javascript: false,
    sandbox: true,
    contextIsolation: true,
    spellcheck: false,
    devTools: false,
  };
  const printer = new BrowserWindow({ show: false, webPreferences });
  const bytes = await whileServing(html, async (address) => {
    await printer.loadURL(address);
    return printer.webContents.printToPDF({ pageSize: 'A4', printBackground: true });
  }).finally(() => printer.destroy());
  return saveFile(parent, { name, bytes });
}
