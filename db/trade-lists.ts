import type { Model } from '../core/estimation/model.ts';
import type { TradeList } from '../core/trading/types.ts';
import { toJson } from './codec.ts';
import { found } from './errors.ts';
import type { RiskFigures } from './portfolios.ts';
import { now, Repository } from './repository.ts';

export interface StoredTradeList extends Omit<TradeList, 'weights'> {
  id: number;
  fundId: number;
  /** Null once the portfolio has been deleted. */
  portfolioId: number | null;
  portfolioName: string;
  mandateVersionId: number;
  snapshotId: number;
  createdAt: string;
  exportedAt: string | null;
  period: Model['period'];
  before: RiskFigures;
  /** The unrounded portfolio on the same data, which shows what whole lots cost. */
  target: RiskFigures;
  after: RiskFigures;
}

type Row = { json: string };

const SELECT = `SELECT id, fund_id AS fundId, mandate_version_id AS mandateVersionId, snapshot_id AS snapshotId,
  portfolio_id AS portfolioId, created_at AS createdAt, exported_at AS exportedAt, json FROM trade_lists`;

export class TradeLists extends Repository {
  /** Newest first. */
  list(fundId: number): StoredTradeList[] {
    return this.all<Row>(`${SELECT} WHERE fund_id = ? ORDER BY id DESC`, fundId).map(fromRow);
  }

  get(id: number): StoredTradeList {
    return fromRow(found(this.one<Row>(`${SELECT} WHERE id = ?`, id), 'trade list', id));
  }

  create(list: Omit<StoredTradeList, 'id' | 'createdAt' | 'exportedAt'>): StoredTradeList {
    const { fundId, mandateVersionId, snapshotId, portfolioId, ...content } = list;
    const id = this.insert('trade_lists', {
      fund_id: fundId,
      mandate_version_id: mandateVersionId,
      snapshot_id: snapshotId,
      portfolio_id: portfolioId,
      created_at: now(),
      json: toJson(content),
    });
    return this.get(id);
  }

  markExported(id: number): StoredTradeList {
    this.execute('UPDATE trade_lists SET exported_at = ? WHERE id = ?', now(), id);
    return this.get(id);
  }

  delete(id: number): void {
    this.execute('DELETE FROM trade_lists WHERE id = ?', id);
  }
}

function fromRow({ json, ...columns }: Row): StoredTradeList {
  return { ...columns, ...JSON.parse(json) };
}
