import { Repository } from './repository.ts';

export class Preferences extends Repository {
  list(): Record<string, string> {
    const rows = this.all<{ key: string; value: string }>('SELECT key, value FROM preferences');
    return Object.fromEntries(rows.map(({ key, value }) => [key, value]));
  }

  set(key: string, value: string): void {
    this.execute('INSERT OR REPLACE INTO preferences (key, value) VALUES (?, ?)', key, value);
  }

  /** A fund's keys end in its id, as `plan:3` does. Only `selection` ends in a mandate's. */
  deleteOfFund(fundId: number): void {
    this.execute(
      `DELETE FROM preferences WHERE (key GLOB ? AND key NOT GLOB 'selection:*')
         OR key IN (SELECT 'selection:' || id FROM mandates WHERE fund_id = ?)`,
      `*:${fundId}`,
      fundId,
    );
  }
}
