import Sqlite from 'better-sqlite3';

/** Calls back after every statement that a repository or a transaction runs, until the returned function is called. */
export function afterEachStatement(listener) {
  const probe = new Sqlite(':memory:');
  const statements = Object.getPrototypeOf(probe.prepare('SELECT 1'));
  probe.close();
  const { run } = statements;
  statements.run = function (...values) {
    const result = run.apply(this, values);
    listener(this.database, this.source);
    return result;
  };
  return () => void (statements.run = run);
}
