import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import writeFileAtomic from 'write-file-atomic';
import type { FileContent } from '../service/api.ts';

const FILTERS = [
  { name: 'Data and mandate files', extensions: ['csv', 'tsv', 'txt', 'json'] },
  { name: 'All files', extensions: ['*'] },
];

/** The page gets names and bytes, never a path, so it reaches no file that the user did not choose. */
export async function chooseFiles(window: BrowserWindow): Promise<FileContent[]> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    properties: ['openFile', 'multiSelections'],
    filters: FILTERS,
  });
  return Promise.all(
    filePaths.map(async (path) => ({ name: basename(path), bytes: new Uint8Array(await readFile(path)) })),
  );
}

export async function saveFile(window: BrowserWindow, { name, bytes }: FileContent): Promise<boolean> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: basename(name),
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled) return false;
  await writeFileAtomic(filePath, Buffer.from(bytes));
  return true;
}

/** Says what broke, and asks whether to start again or quit. */
export async function offerRestart(detail: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox({
    type: 'error',
    message: 'Ambit has stopped working.',
    detail,
    buttons: ['Start again', 'Quit'],
    cancelId: 1,
  });
  return response === 0;
}
