import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { reading } from './inspect.ts';

/** Copies a database as it stood at one moment, even while it is being written. Only its owner can read the copy. */
export function copyDatabase(source: string, target: string): void {
  discard(target);
  writeFileSync(target, '', { mode: 0o600, flag: 'wx' });
  reading(source, (database) => database.prepare('VACUUM INTO ?').run(target));
}

/** After a power cut, the target is the old file or the whole new one. */
export function moveIntoPlace(finished: string, target: string): void {
  flush(finished);
  renameSync(finished, target);
  // Windows cannot sync a folder.
  if (process.platform !== 'win32') flush(dirname(target), 'r');
}

/** Deletes a scratch database, with whatever SQLite keeps beside it. */
export function discard(path: string): void {
  rmSync(path, { force: true });
  discardLogs(path);
}

export function discardLogs(path: string): void {
  for (const suffix of ['-wal', '-shm', '-journal']) rmSync(path + suffix, { force: true });
}

export function flush(path: string, access = 'r+'): void {
  const file = openSync(path, access);
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}
