/** Freeing space deletes runs, and must leave their records. SQLite drops a foreign key only by rebuilding the table. */
export const recordsOutliveRuns = `
CREATE TABLE new_records (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fund_id INTEGER NOT NULL REFERENCES funds ON DELETE CASCADE,
  mandate_version_id INTEGER NOT NULL REFERENCES mandate_versions ON DELETE CASCADE,
  snapshot_id INTEGER NOT NULL REFERENCES snapshots ON DELETE CASCADE,
  -- Not foreign keys, because a record outlives its run or its list.
  run_id INTEGER UNIQUE,
  trade_list_id INTEGER UNIQUE,
  created_at TEXT NOT NULL,
  mandate TEXT NOT NULL,
  summary TEXT NOT NULL,
  compliance TEXT,
  json TEXT NOT NULL
) STRICT;

-- The numbers of a deleted fund's records stay used.
INSERT INTO sqlite_sequence SELECT 'new_records', seq FROM sqlite_sequence WHERE name = 'records';
INSERT INTO new_records SELECT * FROM records;
DROP TABLE records;
ALTER TABLE new_records RENAME TO records;

CREATE INDEX records_by_fund ON records (fund_id);
CREATE INDEX records_by_version ON records (mandate_version_id);
CREATE INDEX records_by_snapshot ON records (snapshot_id);
CREATE TRIGGER records_never_change BEFORE UPDATE ON records
  BEGIN SELECT RAISE(ABORT, 'A record never changes'); END;
`;
