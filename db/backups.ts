import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { failure } from './failures.ts';
import { copyDatabase, discard, moveIntoPlace } from './files.ts';
import { inspect } from './inspect.ts';

const REASONS = ['manual', 'daily', 'before-upgrade', 'before-restore'] as const;

export type BackupReason = (typeof REASONS)[number];

/** A whole database, in the folder of backups. */
export interface Backup {
  name: string;
  reason: BackupReason;
  /** ISO 8601, in UTC. */
  madeAt: string;
  bytes: number;
}

const DAY_MS = 24 * 60 * 60 * 1000;
const DAILY_BACKUPS_KEPT = 7;

/** Such as 2026-03-31T174502.250Z-daily.sqlite. Windows allows no colon. */
const NAME = new RegExp(`^(\\d{4}-\\d\\d-\\d\\dT\\d\\d)(\\d\\d)(\\d\\d\\.\\d{3}Z)-(${REASONS.join('|')})\\.sqlite$`);

export function backupFolder(database: string): string {
  return `${database}-backups`;
}

/** Newest first. */
export function listBackups(database: string): Backup[] {
  const folder = backupFolder(database);
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names
    .filter((name) => NAME.test(name))
    .toSorted()
    .toReversed()
    .map((name) => {
      const [, hour, minute, second, reason] = NAME.exec(name)!;
      const { size: bytes } = statSync(join(folder, name));
      return { name, reason: reason as BackupReason, madeAt: `${hour}:${minute}:${second}`, bytes };
    });
}

/** Adds a backup to the database's folder of them, and gives its path. */
export function backUp(database: string, reason: BackupReason): string {
  const path = newBackupPath(database, reason);
  writeBackup(database, path);
  return path;
}

/** Unless there is a daily backup from the last day. Only daily backups are ever deleted unasked. */
export function backUpDaily(database: string): void {
  const daily = listBackups(database).filter(({ reason }) => reason === 'daily');
  // One from the future, made under a wrong clock, must not put the others off.
  if (daily.some(({ madeAt }) => Math.abs(Date.now() - Date.parse(madeAt)) < DAY_MS)) return;
  backUp(database, 'daily');
  for (const { name } of daily.slice(DAILY_BACKUPS_KEPT - 1)) rmSync(join(backupFolder(database), name));
  discardAbandoned(backupFolder(database));
}

/** What a process that was killed in mid-backup left. One that is being written now is not a day old. */
function discardAbandoned(folder: string): void {
  for (const name of readdirSync(folder).filter((name) => name.endsWith('.partial'))) {
    if (Date.now() - statSync(join(folder, name)).mtimeMs > DAY_MS) discard(join(folder, name));
  }
}

/** The backup takes its name only once it is whole and has been read back. */
export function writeBackup(database: string, path: string): void {
  const partial = `${path}.${process.pid}.partial`;
  try {
    copyDatabase(database, partial);
    inspect(partial, { newestFormat: Infinity, thorough: true, name: database });
    moveIntoPlace(partial, path);
  } catch (error) {
    if (existsSync(partial)) discard(partial);
    throw failure(`The backup ${path} could not be written`, error);
  }
}

/** A name in the folder of backups that nothing has yet. */
export function newBackupPath(database: string, reason: BackupReason | 'set-aside'): string {
  const folder = backupFolder(database);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw failure(`The folder for backups, ${folder}, could not be made`, error);
  }
  for (let time = Date.now(); ; time++) {
    const path = join(folder, `${new Date(time).toISOString().replaceAll(':', '')}-${reason}.sqlite`);
    if (!existsSync(path)) return path;
  }
}
