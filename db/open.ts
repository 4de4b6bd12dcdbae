import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { DatabaseError } from './errors.ts';
import { MIGRATIONS } from './migrations/index.ts';

/** "Ambt", in the file's header. */
const APPLICATION_ID = 0x416d6274;

/** Opens a database, or creates it, in the newest format. A file that is refused is left as it was. */
export function openDatabase(path: string, migrations = MIGRATIONS): Database {
  let database: Database | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    // SQLite takes a file of one byte for an empty one, and would write over it.
    if (statSync(path, { throwIfNoEntry: false })?.size === 1) throw damaged(path);
    database = new Sqlite(path);
    inspect(database, migrations.length);
    database.pragma('journal_mode = WAL');
    database.pragma('synchronous = FULL');
    database.pragma('foreign_keys = ON');
    migrate(database, migrations);
    return database;
  } catch (error) {
    database?.close();
    throw explain(error as Error & { code?: string }, path);
  }
}

function inspect(database: Database, newestFormat: number): void {
  const isBlank = database.prepare('SELECT 1 FROM sqlite_schema').get() === undefined;
  if (!isBlank && database.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new DatabaseError(`${database.name} is another program's database. Choose a different file.`);
  }
  const format = formatOf(database);
  if (format > newestFormat) {
    throw new DatabaseError(
      `${database.name} was written by a newer version of Ambit: it is in format ${format}, and this version reads ` +
        `up to format ${newestFormat}. Update Ambit to open it.`,
    );
  }
  if (database.pragma('quick_check(1)', { simple: true }) !== 'ok') throw damaged(database.name);
}

/** All in one transaction, which reads the format afresh in case another instance has just migrated the file. */
function migrate(database: Database, migrations: readonly string[]): void {
  if (formatOf(database) === migrations.length) return;
  const upgrade = database.transaction(() => {
    for (const migration of migrations.slice(formatOf(database))) database.exec(migration);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${migrations.length}`);
  });
  upgrade.immediate();
}

function formatOf(database: Database): number {
  return database.pragma('user_version', { simple: true }) as number;
}

function explain(error: Error & { code?: string }, path: string): DatabaseError {
  if (error instanceof DatabaseError) return error;
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(error.code ?? '')) return damaged(path);
  return new DatabaseError(`The database ${path} cannot be opened: ${error.message}.`, { cause: error });
}

function damaged(path: string): DatabaseError {
  return new DatabaseError(
    `${path} is damaged, or is not an Ambit database. It has been left as it is. ` +
      'Restore a backup, or move it aside to start afresh.',
  );
}
