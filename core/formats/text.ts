import iconv from 'iconv-lite';
import { decodeUnicode } from './encoding.ts';
import { quoted, type Report } from './report.ts';

const LARGEST_FILE_MEGABYTES = 200;

/** What users drop in by mistake, by its first bytes. */
const SIGNATURES: [start: string, description: string][] = [
  ['PK\x03\x04', 'a workbook or a zip archive'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook'],
  ['%PDF', 'a PDF document'],
  ['\x1f\x8b', 'a compressed archive'],
];

/** A file's text, with every line ending as "\n". */
export function readText(bytes: Uint8Array, report: Report): string {
  if (bytes.length > LARGEST_FILE_MEGABYTES * 1e6) report.refuse(`the file is over ${LARGEST_FILE_MEGABYTES} MB`);
  const head = String.fromCharCode(...bytes.subarray(0, 4));
  const binary = SIGNATURES.find(([start]) => head.startsWith(start));
  if (binary) report.refuse(`this is ${binary[1]}. Save the table as CSV`);

  const unicode = decodeUnicode(bytes);
  const text = (unicode ?? iconv.decode(bytes, 'windows-1252')).replace(/\r\n?/g, '\n');
  if (text.includes('\0')) report.refuse('this is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV in UTF-8');
  if (text.trim() === '') report.refuse('the file is empty');
  if (unicode === undefined) warnOfCodePage(text, report);
  return text;
}

/** Nothing marks a code page, so the user is shown a word by which to judge the guess. */
function warnOfCodePage(text: string, report: Report): void {
  const at = text.search(/[^\n\t -~]/);
  const before = text.slice(Math.max(0, at - 20), at).match(/\w*$/)?.[0];
  const after = text.slice(at, at + 20).match(/^.[\p{L}\d]*/u)?.[0];
  report.warn(`read as Windows-1252. If ${quoted(`${before}${after}`)} is misspelt, save the file as UTF-8`);
}
