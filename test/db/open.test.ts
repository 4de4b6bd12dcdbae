import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { DatabaseError } from '../../db/errors.ts';
import { MIGRATIONS } from '../../db/migrations/index.ts';
import { openDatabase } from '../../db/open.ts';
import { scratchDatabase } from './scratch.ts';

function created() {
  const path = scratchDatabase();
  openDatabase(path).exec("INSERT INTO preferences VALUES ('theme', 'dark')").close();
  return path;
}

function expectRefusedUntouched(path, message, migrations = MIGRATIONS) {
  const before = readFileSync(path);
  expect(() => openDatabase(path, migrations)).toThrow(DatabaseError);
  expect(() => openDatabase(path, migrations)).toThrow(message);
  expect(() => openDatabase(path, migrations)).toThrow(path);
  expect(readFileSync(path).equals(before)).toBe(true);
}

describe('opening a database', () => {
  it('makes a missing folder', () => {
    const path = join(dirname(scratchDatabase()), 'new', 'folder', 'ambit.sqlite');
    openDatabase(path).close();
    expect(existsSync(path)).toBe(true);
  });

  it('applies later migrations once and in order, and keeps what was stored', () => {
    const path = created();
    const later = [...MIGRATIONS, 'CREATE TABLE copy (value)', 'INSERT INTO copy SELECT value FROM preferences'];
    openDatabase(path, later).close();
    const database = openDatabase(path, later);
    expect(database.prepare('SELECT value FROM copy').pluck().all()).toEqual(['dark']);
    database.close();
  });

  it('keeps nothing of an upgrade that fails', () => {
    expectRefusedUntouched(created(), /cannot be opened/, [...MIGRATIONS, 'DELETE FROM preferences', 'NONSENSE']);
  });

  it('refuses a newer format', () => {
    const path = created();
    openDatabase(path, [...MIGRATIONS, 'CREATE TABLE later (value)']).close();
    expectRefusedUntouched(path, /newer version of Ambit/);
  });

  it("refuses another program's database", () => {
    const path = scratchDatabase();
    new Sqlite(path).exec('CREATE TABLE recipes (name)').close();
    expectRefusedUntouched(path, /another program/);
  });

  it.each([
    ['is text', () => Buffer.from('id,price\nA,1\n')],
    ['is a single byte', () => Buffer.from('x')],
    ['is cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
    ['has lost a page in the middle', (bytes) => bytes.fill(0xff, 4 * 4096, 5 * 4096)],
  ])('refuses a file that %s', (_title, damage) => {
    const path = created();
    writeFileSync(path, damage(readFileSync(path)));
    expectRefusedUntouched(path, /damaged/);
  });
});
