import { getSystemErrorMap } from 'node:util';
import Sqlite from 'better-sqlite3';
import { DatabaseError } from './errors.ts';
import { isDamage } from './inspect.ts';

const NOT_SAVED: [code: RegExp, why: string][] = [
  [/^SQLITE_FULL/, 'its disk is full. Free some space, and try again'],
  [/^SQLITE_BUSY/, 'another program is writing to it. Close that program, and try again'],
  [/^SQLITE_READONLY/, 'it cannot be written to. Check that it is still there, and its permissions'],
  [/^SQLITE_IOERR/, 'its disk failed to read or write. Check that the disk is connected and has room'],
  [/^SQLITE_TOOBIG/, 'it stores no table of over 530 MB. Use fewer securities, or the command line'],
];

/** "What failed: why." A `DatabaseError` says so already. */
export function failure(what: string, error: unknown): DatabaseError {
  if (error instanceof DatabaseError) return error;
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return new DatabaseError(`${what}: ${getSystemErrorMap().get(errno)?.[1] ?? message}.`, { cause: error });
}

/** A failure of the open database in words for its user. Any other error is returned as it is. */
export function explained(error: unknown, path: string): unknown {
  if (error instanceof Sqlite.SqliteError && isDamage(error))
    return new DatabaseError(`${path} is damaged. Restore a backup.`, { cause: error });
  const [, why] = NOT_SAVED.find(([code]) => code.test(codeOf(error))) ?? [];
  return why ? new DatabaseError(`Nothing was saved to ${path}, because ${why}.`, { cause: error }) : error;
}

function codeOf(error: unknown): string {
  if (error instanceof Sqlite.SqliteError) return error.code;
  // The binding refuses an oversized value itself, before SQLite sees it.
  return error instanceof RangeError && /^The bound .* is too big/.test(error.message) ? 'SQLITE_TOOBIG' : '';
}
