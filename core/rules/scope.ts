import { InputError } from '../errors.ts';
import type { Model } from '../estimation/model.ts';
import { attributeNames, attributeOf, groupsBy } from '../universe/attributes.ts';
import { indexSeriesOf } from '../universe/index-series.ts';
import type { Universe } from '../universe/types.ts';
import { indices } from '../vectors.ts';
import { list } from '../words.ts';

/** The rule is sound, but the data that it needs is absent. A check reports this as "unknown". */
export class MissingDataError extends InputError {}

/** The securities named, or all of them. */
export function securitiesNamed({ securities }: Universe, ids?: readonly string[]): number[] {
  if (!ids) return indices(securities.length);
  const indexOf = new Map(securities.map(({ id }, index) => [id, index]));
  const unknown = ids.filter((id) => !indexOf.has(id));
  if (unknown.length > 0) throw new InputError(`no security has the identifier ${list(unknown.map(quoted))}`);
  return [...new Set(ids)].flatMap((id) => indexOf.get(id) ?? []);
}

/** The securities in one value of an attribute, or in each of its values. */
export function groupsNamed(universe: Universe, by: string, value?: string, relative?: boolean): Map<string, number[]> {
  const { securities, holdings } = universe;
  const reference = memberWeights(universe, relative);
  const groups = groupsBy(securities, by);
  if (groups.size === 0) {
    throw new InputError(`no security has the attribute "${by}"; they have ${list(attributeNames(securities), 12)}`);
  }
  const members = value === undefined ? undefined : groups.get(value);
  if (value !== undefined && !members) {
    throw new InputError(`no security has the ${by} "${value}"; the data has ${list([...groups.keys()].sort(), 12)}`);
  }
  // An unclassified security might belong to the group, so no limit on the group could be vouched for.
  const unclassified = securities
    .filter(({ investable }, i) => investable !== false || reference[i] !== 0 || holdings?.quantities[i])
    .filter((security) => attributeOf(security, by) === undefined)
    .map(({ id }) => id);
  if (unclassified.length > 0) throw new MissingDataError(`the ${by} is missing for ${list(unclassified)}`);
  return value !== undefined && members ? new Map([[value, members]]) : groups;
}

/** What a limit is measured from: the benchmark if it is relative, otherwise zero. */
export function referenceWeights({ securities, benchmark }: Universe, relative?: boolean): Float64Array {
  if (!relative) return new Float64Array(securities.length);
  if (!benchmark) throw new MissingDataError('it is relative to the benchmark, and there is no benchmark');
  return benchmark;
}

/** The same for a limit that compares weights, which an index series does not reveal. */
export function memberWeights(universe: Universe, relative?: boolean): Float64Array {
  const series = relative ? indexSeriesOf(universe) : undefined;
  if (series === undefined) return referenceWeights(universe, relative);
  throw new InputError(
    `it needs the weights of the benchmark's members, and the benchmark is only the index series "${universe.securities[series].id}". ` +
      'Give those weights, or limit tracking error, beta or factor exposure instead',
  );
}

export function modelOf({ model }: Universe): Model {
  if (!model) throw new MissingDataError('it needs a risk model, and there is none');
  return model;
}

function quoted(text: string): string {
  return `"${text}"`;
}
