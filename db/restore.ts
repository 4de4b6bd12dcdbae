import { copyFileSync, existsSync, statSync, writeFileSync } from 'node:fs';
import Sqlite, { type Database } from 'better-sqlite3';
import { backUp, newBackupPath } from './backups.ts';
import { DatabaseError } from './errors.ts';
import { failure } from './failures.ts';
import { copyDatabase, discard, discardLogs, flush, moveIntoPlace } from './files.ts';
import { inspect, reading, RefusedFileError } from './inspect.ts';
import type { Claim } from './lock.ts';
import { MIGRATIONS } from './migrations/index.ts';
import { migrate } from './open.ts';

/** A path, or a file that the user chose. */
export type BackupSource = string | { name: string; bytes: Uint8Array };

export interface RestoreOptions {
  /** Closes the database. It is called only once the backup has proved sound. */
  close?(): void;
  migrations?: readonly string[];
}

/**
 * Replaces the database with a backup, in one rename. What was there is kept first among the backups, even if it is
 * damaged, and its new path is returned.
 */
export function restoreDatabase({ path }: Claim, source: BackupSource, options: RestoreOptions = {}): string | null {
  const { close, migrations = MIGRATIONS } = options;
  const staged = `${path}-restoring`;
  try {
    stage(source, staged, migrations);
    close?.();
    const kept = keepPresent(path, staged, migrations.length);
    // A log left by the old file would be replayed into the new one.
    discardLogs(path);
    moveIntoPlace(staged, path);
    return kept;
  } catch (error) {
    throw failure(`${nameOf(source)} could not be restored`, error);
  } finally {
    discard(staged);
  }
}

/** Makes a checked copy in the newest format. */
function stage(source: BackupSource, staged: string, migrations: readonly string[]): void {
  const name = nameOf(source);
  discard(staged);
  if (typeof source !== 'string') writeFileSync(staged, source.bytes, { mode: 0o600 });
  const file = typeof source === 'string' ? source : staged;
  if (!statSync(file).isFile() || inspect(file, { newestFormat: migrations.length, thorough: true, name }) === 0) {
    throw new DatabaseError(`${name} is not a backup of an Ambit database.`);
  }
  if (file !== staged) copyDatabase(file, staged);
  changing(staged, (database) => migrate(database, migrations));
}

function keepPresent(path: string, staged: string, newestFormat: number): string | null {
  try {
    if (inspect(path, { newestFormat, thorough: true }) === 0) return null;
  } catch (error) {
    if (error instanceof RefusedFileError && error.fault !== 'foreign') return setAside(path);
    throw error;
  }
  const kept = backUp(path, 'before-restore');
  // Folds any log into the file, so that the file is whole if this process ends before the rename.
  changing(path, (database) => database.pragma('wal_checkpoint(TRUNCATE)'));
  continueIds(kept, staged);
  return kept;
}

/** Byte for byte, with its log, for a recovery tool or a newer version to read. */
function setAside(path: string): string {
  const aside = newBackupPath(path, 'set-aside');
  for (const suffix of ['', '-wal'].filter((suffix) => existsSync(path + suffix))) {
    copyFileSync(path + suffix, aside + suffix);
    flush(aside + suffix);
  }
  return aside;
}

/** An id is never used twice. Orders are numbered by their list's id, and some may have gone to a broker since. */
function continueIds(replaced: string, staged: string): void {
  const counters = reading(replaced, (database) => database.prepare('SELECT name, seq FROM sqlite_sequence').all());
  changing(staged, (database) => {
    const raise = database.prepare('UPDATE sqlite_sequence SET seq = max(seq, @seq) WHERE name = @name');
    const add = database.prepare('INSERT INTO sqlite_sequence VALUES (@name, @seq)');
    for (const counter of counters) if (raise.run(counter).changes === 0) add.run(counter);
  });
}

function changing(path: string, change: (database: Database) => unknown): void {
  const database = new Sqlite(path, { fileMustExist: true });
  try {
    change(database);
  } finally {
    database.close();
  }
}

function nameOf(source: BackupSource): string {
  return typeof source === 'string' ? source : source.name;
}
