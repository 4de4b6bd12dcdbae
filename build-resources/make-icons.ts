// Draws every system's icons from the workbench's mark. After changing the mark: node build-resources/make-icons.ts
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser } from '../test/e2e/harness-browser.ts';

const LINUX_SIZES = [16, 32, 48, 64, 128, 256, 512];
const WINDOWS_SIZES = [16, 24, 32, 48, 64, 256];
const MAC_TYPES = { ic11: 32, ic12: 64, ic07: 128, ic08: 256, ic09: 512, ic10: 1024 };

/** In the Dock, an icon leaves about this share of its square empty on each side. */
const MAC_MARGIN = 0.1;

const here = (name: string): string => join(import.meta.dirname, name);
const mark = readFileSync(here('../renderer/shell/mark.svg'), 'utf8');
const browser = await launchBrowser();

async function png(size: number, margin = 0): Promise<Buffer> {
  const page = await browser.newPage({ viewport: { width: size, height: size } });
  await page.setContent(`<body style="display: grid; margin: ${Math.round(size * margin)}px">${mark}</body>`);
  return page.screenshot({ omitBackground: true });
}

/** A header of 6 bytes, 16 bytes about each image, and then the images. */
async function ico(): Promise<Buffer> {
  const images = await Promise.all(WINDOWS_SIZES.map((size) => png(size)));
  const header = Buffer.alloc(6 + 16 * images.length);
  header.set([0, 0, 1, 0, images.length, 0]);
  let offset = header.length;
  for (const [index, image] of images.entries()) {
    const entry = header.subarray(6 + 16 * index);
    const side = WINDOWS_SIZES[index] % 256;
    entry.set([side, side, 0, 0, 1, 0, 32, 0]);
    entry.writeUInt32LE(image.length, 8);
    entry.writeUInt32LE(offset, 12);
    offset += image.length;
  }
  return Buffer.concat([header, ...images]);
}

/** Nested blocks, each with a type of four letters and its whole length. */
async function icns(): Promise<Buffer> {
  function block(type: string, content: Buffer): Buffer {
    const header = Buffer.from(type.padEnd(8));
    header.writeUInt32BE(header.length + content.length, 4);
    return Buffer.concat([header, content]);
  }
  const images = Object.entries(MAC_TYPES).map(async ([type, size]) => block(type, await png(size, MAC_MARGIN)));
  return block('icns', Buffer.concat(await Promise.all(images)));
}

for (const size of LINUX_SIZES) writeFileSync(here(`icons/${size}x${size}.png`), await png(size));
writeFileSync(here('icon.ico'), await ico());
writeFileSync(here('icon.icns'), await icns());
await browser.close();
