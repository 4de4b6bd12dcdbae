import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { backUp } from './backups.ts';
import { failure } from './failures.ts';
import { APPLICATION_ID, formatOf, inspect } from './inspect.ts';
import { MIGRATIONS } from './migrations/index.ts';

/** Opens a database, or creates it, in the newest format. A file that is refused is left as it was. */
export function openDatabase(path: string, migrations = MIGRATIONS): Database {
  let database: Database | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    const format = inspect(path, { newestFormat: migrations.length });
    if (format > 0 && format < migrations.length) backUp(path, 'before-upgrade');
    database = new Sqlite(path);
    database.pragma('journal_mode = WAL');
    database.pragma('synchronous = FULL');
    // On macOS an ordinary sync stops at the drive's cache.
    database.pragma('fullfsync = ON');
    migrate(database, migrations);
    return database;
  } catch (error) {
    database?.close();
    throw failure(`The database ${path} cannot be opened`, error);
  }
}

/** All in one transaction. Foreign keys are checked at the end, or rebuilding a table would delete what cites it. */
export function migrate(database: Database, migrations: readonly string[]): void {
  const upgrade = database.transaction(() => {
    for (const migration of migrations.slice(formatOf(database))) database.exec(migration);
    if (database.prepare('PRAGMA foreign_key_check').get()) throw new Error('its upgrade would leave records adrift');
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${migrations.length}`);
  });
  database.pragma('foreign_keys = OFF');
  if (formatOf(database) < migrations.length) upgrade.immediate();
  database.pragma('foreign_keys = ON');
}
