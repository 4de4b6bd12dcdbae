import type { Database } from 'better-sqlite3';

/** The few ways in which a repository talks to SQLite. Values are always bound, never written into the SQL. */
export abstract class Repository {
  protected readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  protected one<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.database.prepare<unknown[], Row>(sql).get(...values);
  }

  protected all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.database.prepare<unknown[], Row>(sql).all(...values);
  }

  protected execute(sql: string, ...values: unknown[]): void {
    this.database.prepare(sql).run(...values);
  }

  /** Returns the new row's id. */
  protected insert(table: string, row: Record<string, unknown>): number {
    const columns = Object.keys(row);
    const sql = `INSERT INTO ${table} (${columns}) VALUES (${columns.map((column) => `@${column}`)})`;
    return Number(this.database.prepare(sql).run(row).lastInsertRowid);
  }

  protected atomically<Result>(change: () => Result): Result {
    return this.database.transaction(change).immediate();
  }
}

export function now(): string {
  return new Date().toISOString();
}
