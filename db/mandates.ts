import type { Mandate } from '../core/mandate/mandate.ts';
import { toJson } from './codec.ts';
import { found } from './errors.ts';
import { now, Repository } from './repository.ts';

export interface StoredMandate {
  id: number;
  fundId: number;
  /** Changes with every saved change. */
  versionId: number;
  /** As it was typed, so a rule may be unfinished. */
  mandate: Mandate;
}

type Row = Omit<StoredMandate, 'mandate'> & { json: string };

const VERSIONS = `SELECT m.id, m.fund_id AS fundId, v.id AS versionId, v.json
  FROM mandates m JOIN mandate_versions v ON v.mandate_id = m.id`;
const LATEST = `${VERSIONS}
  WHERE m.deleted_at IS NULL AND v.id = (SELECT max(id) FROM mandate_versions WHERE mandate_id = m.id)`;

export class Mandates extends Repository {
  list(fundId: number): StoredMandate[] {
    return this.all<Row>(`${LATEST} AND m.fund_id = ? ORDER BY m.id`, fundId).map(fromRow);
  }

  get(id: number): StoredMandate {
    return fromRow(found(this.one<Row>(`${LATEST} AND m.id = ?`, id), 'mandate', id));
  }

  /** Any version, even of a deleted mandate. */
  version(versionId: number): StoredMandate {
    return fromRow(found(this.one<Row>(`${VERSIONS} WHERE v.id = ?`, versionId), 'mandate version', versionId));
  }

  create(fundId: number, mandate: Mandate): StoredMandate {
    return this.atomically(() => this.addVersion(this.insert('mandates', { fund_id: fundId }), mandate));
  }

  /** Adds a version, unless nothing has changed. */
  save(id: number, mandate: Mandate): StoredMandate {
    return this.atomically(() => {
      const latest = this.get(id);
      return toJson(latest.mandate) === toJson(mandate) ? latest : this.addVersion(id, mandate);
    });
  }

  delete(id: number): void {
    this.execute('UPDATE mandates SET deleted_at = ? WHERE id = ?', now(), id);
  }

  private addVersion(id: number, mandate: Mandate): StoredMandate {
    return this.version(this.insert('mandate_versions', { mandate_id: id, created_at: now(), json: toJson(mandate) }));
  }
}

function fromRow({ json, ...row }: Row): StoredMandate {
  return { ...row, mandate: JSON.parse(json) };
}
