/** A run's numbers go on from its own row through its parts, in the order of their ids. */
export const runsInParts = `
CREATE TABLE run_parts (
  id INTEGER PRIMARY KEY,
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  numbers BLOB NOT NULL
) STRICT;

CREATE INDEX run_parts_by_run ON run_parts (run_id);
`;
