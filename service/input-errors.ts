import { InputError } from '../core/errors.ts';

/** For figures that a fund may not have the data for yet: the error says what is missing. */
export function orInputError<Value>(work: () => Value): Value | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export function orNull<Value>(work: () => Value): Value | null {
  const value = orInputError(work);
  return value instanceof InputError ? null : value;
}
