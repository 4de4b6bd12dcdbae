/** A copy with one entry set, or with the entry left out if there is no value. */
export function withEntry<Holder extends object>(holder: Holder, key: string, value: unknown): Holder {
  const entries = Object.entries({ ...holder, [key]: value }).filter(([, entry]) => entry !== undefined);
  return Object.fromEntries(entries) as Holder;
}
