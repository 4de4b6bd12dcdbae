import type { Draft } from '../core/studies/frame/fields.ts';
import { now, Repository } from './repository.ts';

/** A study's inputs under a name. Its results are not kept, since the inputs give them again. */
export interface SavedStudy {
  id: number;
  kind: string;
  name: string;
  savedAt: string;
  inputs: Draft;
}

export class Studies extends Repository {
  list(fundId: number): SavedStudy[] {
    const sql = 'SELECT id, kind, name, saved_at AS savedAt, json FROM studies WHERE fund_id = ? ORDER BY name';
    const rows = this.all<Omit<SavedStudy, 'inputs'> & { json: string }>(sql, fundId);
    return rows.map(({ json, ...row }) => ({ ...row, inputs: JSON.parse(json) }));
  }

  /** Takes the place of any that this fund and study have under the same name. */
  save(fundId: number, { kind, name, inputs }: Pick<SavedStudy, 'kind' | 'name' | 'inputs'>): void {
    const sql = 'INSERT OR REPLACE INTO studies (fund_id, kind, name, saved_at, json) VALUES (?, ?, ?, ?, ?)';
    this.execute(sql, fundId, kind, name, now(), JSON.stringify(inputs));
  }

  delete(fundId: number, id: number): void {
    this.execute('DELETE FROM studies WHERE fund_id = ? AND id = ?', fundId, id);
  }
}
