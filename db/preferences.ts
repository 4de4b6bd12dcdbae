import { Repository } from './repository.ts';

export class Preferences extends Repository {
  list(): Record<string, string> {
    const rows = this.all<{ key: string; value: string }>('SELECT key, value FROM preferences');
    return Object.fromEntries(rows.map(({ key, value }) => [key, value]));
  }

  set(key: string, value: string): void {
    this.execute('INSERT OR REPLACE INTO preferences (key, value) VALUES (?, ?)', key, value);
  }
}
