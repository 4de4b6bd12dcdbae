import type { Period } from '../service/api.ts';

type Figure = number | null | undefined;

const MISSING = '–';
const formats = new Map<string, Intl.NumberFormat>();

function spell(value: Figure, options: Intl.NumberFormatOptions): string {
  if (value == null || !Number.isFinite(value)) return MISSING;
  const key = JSON.stringify(options);
  const format = formats.get(key) ?? new Intl.NumberFormat('en-GB', { signDisplay: 'negative', ...options });
  formats.set(key, format);
  return format.format(value);
}

function places(count: number): Intl.NumberFormatOptions {
  return { minimumFractionDigits: count, maximumFractionDigits: count };
}

export const percent = (value: Figure, decimals = 2): string => spell(value, { style: 'percent', ...places(decimals) });
export const signedPercent = (value: Figure): string =>
  spell(value, { style: 'percent', signDisplay: 'exceptZero', ...places(2) });
export const decimal = (value: Figure, decimals = 2): string => spell(value, places(decimals));
export const quantity = (value: Figure): string => spell(value, { maximumFractionDigits: 4 });
export const price = (value: Figure): string => spell(value, { minimumFractionDigits: 2, maximumFractionDigits: 4 });

/** A proved gap, to two figures and rounded up, so that it never claims more than was proved. */
export function gapPercent(gap: number): string {
  return spell(Math.max(gap, 1e-5), { style: 'percent', maximumSignificantDigits: 2, roundingMode: 'ceil' });
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${quantity(count)} ${count === 1 ? noun : plural}`;
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${Math.max(1, Math.round(seconds * 1000))} ms` : `${decimal(seconds, 1)} s`;
}

export function moment(iso: string): string {
  return new Date(iso).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
}

/** What follows a return or a risk. Supplied figures are in their file's own period, which Ambit does not know. */
export function periodLabel(period: Period | null | undefined): string {
  if (!period) return '';
  return period === 'annual' ? 'p.a.' : 'per period';
}

/** "assetClass" as "Asset class". */
export function titleOf(attribute: string): string {
  const words = attribute.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
