import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { backUp, backupFolder, listBackups } from '../../db/backups.ts';
import { DatabaseError } from '../../db/errors.ts';
import { reading } from '../../db/inspect.ts';
import { claimDatabase } from '../../db/lock.ts';
import { MIGRATIONS } from '../../db/migrations/index.ts';
import { openDatabase } from '../../db/open.ts';
import { restoreDatabase } from '../../db/restore.ts';
import { scratchDatabase } from './scratch.ts';

function created() {
  const path = scratchDatabase();
  openDatabase(path).exec("INSERT INTO preferences VALUES ('theme', 'dark')").close();
  return path;
}

/** A database as a crash leaves it, with its last change still in the log. */
function crashedAfter(sql) {
  const [path, copy] = [created(), scratchDatabase()];
  const database = openDatabase(path).exec(sql);
  for (const suffix of ['', '-wal']) copyFileSync(path + suffix, copy + suffix);
  database.close();
  return copy;
}

const rowsOf = (path, table) => reading(path, (database) => database.prepare(`SELECT * FROM ${table}`).raw().all());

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

  it('backs up before an upgrade, and only then', () => {
    const path = created();
    const later = [...MIGRATIONS, 'DELETE FROM preferences'];
    for (const migrations of [MIGRATIONS, later, later]) openDatabase(path, migrations).close();
    const backups = listBackups(path);
    expect(backups).toMatchObject([{ reason: 'before-upgrade' }]);
    const backup = join(backupFolder(path), backups[0].name);
    openDatabase(backup).close();
    expect([rowsOf(backup, 'preferences'), rowsOf(path, 'preferences')]).toEqual([[['theme', 'dark']], []]);
  });

  it('does not upgrade without that backup', () => {
    const path = created();
    writeFileSync(backupFolder(path), '');
    const before = readFileSync(path);
    expect(() => openDatabase(path, [...MIGRATIONS, 'DELETE FROM preferences'])).toThrow('folder for backups');
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it('lets an upgrade rebuild a table that others cite, but not orphan them', () => {
    const path = scratchDatabase();
    const first = `CREATE TABLE a (id INTEGER PRIMARY KEY); CREATE TABLE b (a REFERENCES a ON DELETE CASCADE);
      INSERT INTO a VALUES (1); INSERT INTO b VALUES (1)`;
    const rebuild = `CREATE TABLE c (id INTEGER PRIMARY KEY); INSERT INTO c SELECT * FROM a;
      DROP TABLE a; ALTER TABLE c RENAME TO a`;
    openDatabase(path, [first, rebuild]).close();
    expect(rowsOf(path, 'b')).toEqual([[1]]);
    expectRefusedUntouched(path, /adrift/, [first, rebuild, 'DELETE FROM a']);
  });

  it('keeps nothing of an upgrade that fails', () => {
    expectRefusedUntouched(created(), /cannot be opened/, [...MIGRATIONS, 'DELETE FROM preferences', 'NONSENSE']);
  });

  it('refuses a newer format', () => {
    const path = created();
    openDatabase(path, [...MIGRATIONS, 'CREATE TABLE later (value)']).close();
    expectRefusedUntouched(path, /newer version of Ambit/);
  });

  it('refuses a newer format without folding its log in', () => {
    expectRefusedUntouched(crashedAfter('PRAGMA user_version = 99'), /newer version of Ambit/);
  });

  it('refuses an emptied file whose log may still hold work', () => {
    const path = crashedAfter("INSERT INTO preferences VALUES ('fund', '1')");
    writeFileSync(path, '');
    expectRefusedUntouched(path, /damaged/);
    expect(readFileSync(`${path}-wal`).length).toBeGreaterThan(0);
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

describe('restoring a database', () => {
  function restore(path, backup, options) {
    const claim = claimDatabase(path);
    try {
      return restoreDatabase(claim, backup, options);
    } finally {
      claim.release();
    }
  }

  it('upgrades an old backup, and leaves the backup as it was', () => {
    const [backup, path] = [backUp(created(), 'manual'), scratchDatabase()];
    const before = readFileSync(backup);
    restore(path, backup, { migrations: [...MIGRATIONS, 'CREATE TABLE copy AS SELECT value FROM preferences'] });
    expect(rowsOf(path, 'copy')).toEqual([['dark']]);
    expect(readFileSync(backup).equals(before)).toBe(true);
  });

  it.each([
    ['a sound database', ''],
    ['a newer one', 'PRAGMA user_version = 99'],
  ])('over %s keeps the work in its log, and lets none into the restored file', (_title, sql) => {
    const path = crashedAfter(`UPDATE preferences SET value = 'light'; ${sql}`);
    const kept = restore(path, backUp(created(), 'manual'));
    expect(rowsOf(kept, 'preferences')).toEqual([['theme', 'light']]);
    expect(rowsOf(path, 'preferences')).toEqual([['theme', 'dark']]);
  });

  it("never replaces another program's database", () => {
    const path = scratchDatabase();
    new Sqlite(path).exec('CREATE TABLE recipes (name)').close();
    expect(() => restore(path, backUp(created(), 'manual'))).toThrow('another program');
    expect(rowsOf(path, 'recipes')).toEqual([]);
  });
});
