/** The user's file, setting or rule is at fault. The message names it and says what to change. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The inputs are sound, but no answer can be vouched for: time ran out, or the arithmetic broke down. */
export class NoAnswerError extends Error {
  override name = 'NoAnswerError';
}
