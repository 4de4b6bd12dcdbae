/** The database cannot be used. The message names the file and says what to do. */
export class DatabaseError extends Error {
  override name = 'DatabaseError';
}

/** A request names something that was deleted, or never stored. */
export class NotFoundError extends Error {
  override name = 'NotFoundError';
}

export function found<Row>(row: Row | undefined, thing: string, id: number): Row {
  if (row === undefined) throw new NotFoundError(`There is no ${thing} number ${id}. It may have been deleted.`);
  return row;
}
