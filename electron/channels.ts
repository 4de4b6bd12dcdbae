/** Every IPC channel between the preload script and the main process. */
export const CHANNELS = {
  connect: 'ambit:connect',
  chooseFiles: 'ambit:choose-files',
  saveFile: 'ambit:save-file',
  savePdf: 'ambit:save-pdf',
  menu: 'ambit:menu',
} as const;
