/*
 * Times are ISO 8601 in UTC. A `json` column, with its `numbers` where it has them, is written by db/codec.ts.
 * AUTOINCREMENT keeps an id from ever being used again, so ids are safe to cache by.
 */
export const firstFormat = `
CREATE TABLE funds (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  currency TEXT NOT NULL,
  synthetic INTEGER NOT NULL,
  -- Null only inside the transaction that creates the fund.
  snapshot_id INTEGER REFERENCES snapshots,
  mandate_id INTEGER REFERENCES mandates
) STRICT;

CREATE TABLE sources (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fund_id INTEGER NOT NULL REFERENCES funds ON DELETE CASCADE,
  kind TEXT NOT NULL,
  file_name TEXT NOT NULL,
  imported_at TEXT NOT NULL,
  summary TEXT NOT NULL,
  json TEXT NOT NULL,
  numbers BLOB NOT NULL
) STRICT;

CREATE TABLE snapshots (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fund_id INTEGER NOT NULL REFERENCES funds ON DELETE CASCADE,
  created_at TEXT NOT NULL,
  settings TEXT NOT NULL,
  -- The snapshot that this one was changed from.
  parent_id INTEGER REFERENCES snapshots
) STRICT;

CREATE TABLE snapshot_sources (
  snapshot_id INTEGER NOT NULL REFERENCES snapshots ON DELETE CASCADE,
  source_id INTEGER NOT NULL REFERENCES sources ON DELETE CASCADE,
  PRIMARY KEY (snapshot_id, source_id)
) STRICT, WITHOUT ROWID;

CREATE TABLE mandates (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fund_id INTEGER NOT NULL REFERENCES funds ON DELETE CASCADE,
  -- A deleted mandate is only hidden, because runs, portfolios and trade lists cite its versions.
  deleted_at TEXT
) STRICT;

CREATE TABLE mandate_versions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  mandate_id INTEGER NOT NULL REFERENCES mandates ON DELETE CASCADE,
  created_at TEXT NOT NULL,
  json TEXT NOT NULL
) STRICT;

CREATE TABLE runs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  mandate_version_id INTEGER NOT NULL REFERENCES mandate_versions ON DELETE CASCADE,
  snapshot_id INTEGER NOT NULL REFERENCES snapshots ON DELETE CASCADE,
  created_at TEXT NOT NULL,
  settings TEXT NOT NULL,
  resumed TEXT,
  view TEXT NOT NULL,
  json TEXT NOT NULL,
  numbers BLOB NOT NULL
) STRICT;

CREATE TABLE portfolios (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fund_id INTEGER NOT NULL REFERENCES funds ON DELETE CASCADE,
  mandate_version_id INTEGER NOT NULL REFERENCES mandate_versions ON DELETE CASCADE,
  snapshot_id INTEGER NOT NULL REFERENCES snapshots ON DELETE CASCADE,
  run_id INTEGER REFERENCES runs ON DELETE SET NULL,
  name TEXT NOT NULL,
  created_at TEXT NOT NULL,
  json TEXT NOT NULL
) STRICT;

CREATE TABLE trade_lists (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fund_id INTEGER NOT NULL REFERENCES funds ON DELETE CASCADE,
  mandate_version_id INTEGER NOT NULL REFERENCES mandate_versions ON DELETE CASCADE,
  snapshot_id INTEGER NOT NULL REFERENCES snapshots ON DELETE CASCADE,
  portfolio_id INTEGER REFERENCES portfolios ON DELETE SET NULL,
  created_at TEXT NOT NULL,
  exported_at TEXT,
  -- The date of the holdings that booking the list made.
  booked_on TEXT,
  json TEXT NOT NULL
) STRICT;

CREATE TABLE records (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fund_id INTEGER NOT NULL REFERENCES funds ON DELETE CASCADE,
  mandate_version_id INTEGER NOT NULL REFERENCES mandate_versions ON DELETE CASCADE,
  snapshot_id INTEGER NOT NULL REFERENCES snapshots ON DELETE CASCADE,
  run_id INTEGER UNIQUE REFERENCES runs ON DELETE CASCADE,
  -- Not a foreign key, because a record outlives its list.
  trade_list_id INTEGER UNIQUE,
  created_at TEXT NOT NULL,
  mandate TEXT NOT NULL,
  summary TEXT NOT NULL,
  compliance TEXT,
  json TEXT NOT NULL
) STRICT;

CREATE TABLE studies (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fund_id INTEGER NOT NULL REFERENCES funds ON DELETE CASCADE,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  saved_at TEXT NOT NULL,
  json TEXT NOT NULL,
  UNIQUE (fund_id, kind, name)
) STRICT;

CREATE TABLE import_layouts (
  -- The headings of the files that are read so.
  signature TEXT PRIMARY KEY,
  kind TEXT NOT NULL,
  settings TEXT NOT NULL
) STRICT;

CREATE TABLE aliases (
  fund_id INTEGER NOT NULL REFERENCES funds ON DELETE CASCADE,
  alias TEXT NOT NULL,
  security TEXT NOT NULL,
  PRIMARY KEY (fund_id, alias)
) STRICT, WITHOUT ROWID;

CREATE TABLE preferences (
  key TEXT PRIMARY KEY,
  value TEXT NOT NULL
) STRICT;

CREATE INDEX sources_by_fund ON sources (fund_id);
CREATE INDEX snapshots_by_fund ON snapshots (fund_id);
CREATE INDEX snapshots_by_parent ON snapshots (parent_id);
CREATE INDEX snapshot_sources_by_source ON snapshot_sources (source_id);
CREATE INDEX versions_by_mandate ON mandate_versions (mandate_id);
CREATE INDEX records_by_fund ON records (fund_id);
CREATE INDEX records_by_version ON records (mandate_version_id);
CREATE INDEX records_by_snapshot ON records (snapshot_id);
CREATE INDEX runs_by_version ON runs (mandate_version_id);
CREATE INDEX runs_by_snapshot ON runs (snapshot_id);

CREATE TRIGGER sources_never_change BEFORE UPDATE ON sources
  BEGIN SELECT RAISE(ABORT, 'A source never changes'); END;
CREATE TRIGGER snapshots_never_change BEFORE UPDATE ON snapshots
  BEGIN SELECT RAISE(ABORT, 'A snapshot never changes'); END;
CREATE TRIGGER versions_never_change BEFORE UPDATE ON mandate_versions
  BEGIN SELECT RAISE(ABORT, 'A mandate version never changes'); END;
CREATE TRIGGER records_never_change BEFORE UPDATE ON records
  BEGIN SELECT RAISE(ABORT, 'A record never changes'); END;
CREATE TRIGGER runs_never_change BEFORE UPDATE ON runs
  BEGIN SELECT RAISE(ABORT, 'A run never changes'); END;
`;
