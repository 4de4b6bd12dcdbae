import { InvalidArgumentError } from 'commander';

/** Stricter than `Number`, which reads "" as 0 and "0x10" as 16. */
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function decimal(text: string): number {
  if (DECIMAL.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number, such as 0.05.');
}

export function positiveDecimal(text: string): number {
  const value = decimal(text);
  if (value > 0) return value;
  throw new InvalidArgumentError('Give a number above 0.');
}

export function fraction(text: string): number {
  const value = decimal(text);
  if (value >= 0 && value <= 1) return value;
  throw new InvalidArgumentError('Give a decimal from 0 to 1: 0.02 for 2%.');
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** A list such as "10,5,20", in rising order and without repeats. */
export function wholeNumbers(text: string): number[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.every((item) => /^[1-9]\d{0,8}$/.test(item))) return [...new Set(items.map(Number))].sort((a, b) => a - b);
  throw new InvalidArgumentError('Give whole numbers above 0, such as 5,10,20.');
}

export function isoDate(text: string): string {
  if (new Date(text).toJSON()?.slice(0, 10) === text) return text;
  throw new InvalidArgumentError('Give a date such as 2026-03-31.');
}
