// A study's inputs are described as plain data. The form, the file's schema and the reference all come from it.

interface Common<Value> {
  label: string;
  hint?: string;
  /** What a missing value means. With neither this nor `optional`, a value is needed. */
  default?: Value;
  optional?: true;
  /** It is used, and shown, only while these choices have these values. */
  when?: Record<string, string>;
}

export interface Limits {
  min?: number;
  max?: number;
  above?: number;
  below?: number;
}

export type NumberKind = 'percent' | 'number' | 'count';

export interface NumberInput extends Common<number>, Limits {
  input: NumberKind;
  /** Such as "p.a." or "years". */
  unit?: string;
}

export interface ListInput extends Common<readonly number[]>, Limits {
  input: 'list';
  of: NumberKind;
}

interface ChoiceInput extends Common<string> {
  input: 'choice';
  /** The words for each value. */
  choices: Record<string, string>;
}

interface TextInput extends Common<string> {
  input: 'text';
}

interface FlagInput extends Common<boolean> {
  input: 'flag';
}

export type CellInput = NumberInput | ListInput | ChoiceInput | TextInput | FlagInput;

export interface TableInput extends Common<readonly never[]> {
  input: 'table';
  /** What one row is, in lower case. */
  noun: string;
  columns: Record<string, CellInput>;
}

export type Field = CellInput | TableInput;
export type Fields = Record<string, Field>;

type ValueOf<Of> = Of extends { input: NumberKind }
  ? number
  : Of extends { input: 'list' }
    ? number[]
    : Of extends { choices: infer Choices }
      ? keyof Choices
      : Of extends { input: 'flag' }
        ? boolean
        : Of extends { columns: infer Columns }
          ? InputsOf<Columns>[]
          : string;

/** Checked inputs, with their defaults filled in. */
export type InputsOf<Of> = {
  -readonly [Key in keyof Of]: Of[Key] extends { optional: true } ? ValueOf<Of[Key]> | undefined : ValueOf<Of[Key]>;
};

/** Inputs as they are typed or read, which may be unfinished or wrong. */
export type Draft = Record<string, unknown>;

/** All that the screen needs to know of a study. */
export interface StudyDescription {
  kind: string;
  title: string;
  group: 'Evidence' | 'Planning' | 'Specialist';
  /** The question that it answers, in a sentence. */
  question: string;
  /** Whether it runs on a fund's data and mandate. */
  usesFund?: true;
  fields: Fields;
  /** What the form starts with. */
  example: Draft;
}

export function fieldsInUse(fields: Fields, draft: Draft): [key: string, field: Field][] {
  return Object.entries(fields).filter(([, { when = {} }]) =>
    Object.entries(when).every(([key, value]) => (draft[key] ?? fields[key].default) === value),
  );
}

/** Why a number does not fit its limits, with any percentage spelt by `spell`. */
export function outsideLimits(
  value: number,
  { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity }: Limits,
  spell: (limit: number) => string,
): string | undefined {
  if (value < min) return `it must be at least ${spell(min)}`;
  if (value <= above) return `it must be above ${spell(above)}`;
  if (value > max) return `it must be at most ${spell(max)}`;
  return value >= below ? `it must be below ${spell(below)}` : undefined;
}
