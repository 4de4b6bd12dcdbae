import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { LIMITS, overLimit } from '../limits.ts';
import type { Report } from '../report.ts';

/** Deflate packs at most about a thousand to one, so a step unpacks to no more than 70 MB. */
const STEP = 65_536;

/** Refuses a zip archive that unpacks to too much: at once by the sizes that it states, and then by unpacking it. */
export function checkUnpackedSize(bytes: Uint8Array, report: Report): void {
  const counter = (): ((size: number) => false) => {
    let total = 0;
    return (size) => {
      total += size;
      if (total <= LIMITS.unpackedMegabytes * 1e6) return false;
      return report.refuse(`it unpacks to ${overLimit(LIMITS.unpackedMegabytes, 'MB')}. Save the table as CSV`);
    };
  };
  const [stated, real] = [counter(), counter()];
  unzipSync(bytes, { filter: ({ originalSize }) => stated(originalSize) });

  const archive = new Unzip((entry) => {
    entry.ondata = (error, data) => {
      if (error) throw error;
      real(data.length);
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += STEP) {
    report.progress('Unpacking', at / bytes.length);
    archive.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
  }
}
