import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The library that electron-builder itself edits Windows programs with. */
const packer = createRequire(import.meta.resolve('electron-builder')).resolve('app-builder-lib');
const { NtExecutable, NtExecutableResource, Resource } = createRequire(packer)('resedit');

/** As Electron documents it: a marker, the version, the count, and then each fuse at its default. */
const FUSE_WIRE = Buffer.from('dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09101100011');

const PLIST = '<?xml version="1.0" encoding="UTF-8"?><plist version="1.0"><dict></dict></plist>';
const FRAMEWORK = 'Electron.app/Contents/Frameworks/Electron Framework.framework';

const FILES = {
  linux: () => ({ electron: FUSE_WIRE, 'resources/.keep': '', 'locales/en-GB.pak': '' }),
  win32: () => ({ 'electron.exe': windowsProgram(), 'resources/.keep': '', 'locales/en-GB.pak': '' }),
  darwin: () => ({
    'Electron.app/Contents/Info.plist': PLIST,
    'Electron.app/Contents/MacOS/Electron': '',
    'Electron.app/Contents/Resources/electron.icns': '',
    'Electron.app/Contents/Frameworks/Electron Helper.app/Contents/MacOS/Electron Helper': '',
    [`${FRAMEWORK}/Electron Framework`]: FUSE_WIRE,
    [`${FRAMEWORK}/Versions/A/Resources/.keep`]: '',
  }),
};

/** As much of Electron's download as electron-builder touches. It can be packed and inspected, but not run. */
export function writeStandIn(platform, folder) {
  for (const [name, content] of Object.entries(FILES[platform]())) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function windowsProgram() {
  const program = NtExecutable.createEmpty(false, false);
  const resources = NtExecutableResource.from(program);
  const [lang, codepage] = [1033, 1200];
  const strings = [{ lang, codepage, values: { ProductName: 'Electron' } }];
  Resource.VersionInfo.create(lang, {}, strings).outputToResourceEntries(resources.entries);
  resources.entries.push({ type: 'FUSES', id: 1, lang, codepage, bin: Uint8Array.from(FUSE_WIRE).buffer });
  resources.outputResource(program);
  return Buffer.from(program.generate());
}
