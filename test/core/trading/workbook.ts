import readSheets from 'read-excel-file/node';

/** Each sheet's rows, by its name, as another library reads them. */
export async function readWorkbook(bytes: Uint8Array) {
  const sheets = await readSheets(Buffer.from(bytes), { trim: false });
  return Object.fromEntries(sheets.map(({ sheet, data }) => [sheet, data]));
}
