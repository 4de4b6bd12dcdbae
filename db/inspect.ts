import { existsSync, statSync } from 'node:fs';
import Sqlite, { type Database } from 'better-sqlite3';
import { DatabaseError } from './errors.ts';

/** "Ambt", in the file's header. */
export const APPLICATION_ID = 0x416d6274;

/** The file is there, but this version must not use it. It is left as it was. */
export class RefusedFileError extends DatabaseError {
  readonly fault: 'damaged' | 'newer' | 'foreign';

  constructor(fault: RefusedFileError['fault'], message: string) {
    super(message);
    this.fault = fault;
  }
}

/** Reads a database, which may be in use, without changing a byte of it. */
export function reading<Result>(path: string, read: (database: Database) => Result): Result {
  // A writer would fold a leftover log into the file on closing. Without a log, a mere reader would leave one behind.
  const database = new Sqlite(path, { fileMustExist: true, readonly: existsSync(`${path}-wal`) });
  try {
    return read(database);
  } finally {
    database.close();
  }
}

export interface Inspection {
  newestFormat: number;
  /** Also compares every index with its table. */
  thorough?: boolean;
  /** What messages call the file. */
  name?: string;
}

/** The file's format, which is 0 if it is absent or blank. Throws a `RefusedFileError` if it cannot be trusted. */
export function inspect(path: string, { newestFormat, thorough, name = path }: Inspection): number {
  const size = sizeOf(path);
  // SQLite takes a file of one byte for an empty one, and it deletes the log of an empty one.
  if (size === 1 || (size === 0 && sizeOf(`${path}-wal`) > 0)) throw damaged(name);
  if (size === 0) return 0;
  try {
    return reading(path, (database) => {
      const format = formatOf(database);
      if (isForeign(database)) throw foreign(name);
      if (format > newestFormat) throw newer(name, format, newestFormat);
      const check = thorough ? 'integrity_check' : 'quick_check';
      if (database.pragma(`${check}(1)`, { simple: true }) !== 'ok') throw damaged(name);
      return format;
    });
  } catch (error) {
    throw isDamage(error) ? damaged(name) : error;
  }
}

export function formatOf(database: Database): number {
  return database.pragma('user_version', { simple: true }) as number;
}

export function isDamage(error: unknown): boolean {
  return error instanceof Sqlite.SqliteError && /^SQLITE_(CORRUPT|NOTADB)/.test(error.code);
}

function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

function isForeign(database: Database): boolean {
  const isBlank = database.prepare('SELECT 1 FROM sqlite_schema').get() === undefined;
  return !isBlank && database.pragma('application_id', { simple: true }) !== APPLICATION_ID;
}

function foreign(name: string): RefusedFileError {
  return new RefusedFileError('foreign', `${name} is another program's database. Choose a different file.`);
}

function newer(name: string, format: number, newestFormat: number): RefusedFileError {
  return new RefusedFileError(
    'newer',
    `${name} was written by a newer version of Ambit: it is in format ${format}, and this version reads ` +
      `up to format ${newestFormat}. Update Ambit to open it.`,
  );
}

function damaged(name: string): RefusedFileError {
  return new RefusedFileError('damaged', `${name} is damaged, or is not an Ambit database. It has been left as it is.`);
}
