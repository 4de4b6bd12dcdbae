import { createHash } from 'node:crypto';
import { reading } from '../../../db/inspect.ts';

/** A digest of each table, without its times, from a database that must be sound. */
export function contentsOf(path) {
  return reading(path, (database) => {
    const faults = [database.pragma('integrity_check', { simple: true }), ...database.pragma('foreign_key_check')];
    if (String(faults) !== 'ok') throw new Error(`${path} is not sound: ${JSON.stringify(faults)}`);
    const tables = database.prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'");
    const digestOf = (table) => {
      const rows = database.prepare(`SELECT * FROM ${table}`).all();
      const text = JSON.stringify(rows, (column, value) => (column.endsWith('_at') ? value !== null : value));
      return `${rows.length} rows, ${createHash('sha1').update(text).digest('hex')}`;
    };
    return Object.fromEntries(
      tables
        .pluck()
        .all()
        .map((table) => [table, digestOf(table)]),
    );
  });
}
