import type { Concession, Infeasible, Remedy } from '../solve/types.ts';
import { percent } from '../words.ts';

/** The sentences with which a conflict's message ends. */
export function adviceOn(remedies: readonly Remedy[]): string[] {
  const complete = remedies.filter(({ curesAll }) => curesAll);
  const offered = (complete.length > 0 ? complete : remedies).slice(0, 3).map(({ words }) => words);
  if (offered.length === 0) return [];
  const sentence = `${offered.join(', or ').replace(/^./, (letter) => letter.toUpperCase())}.`;
  return complete.length > 0 ? [sentence] : [sentence, 'Another conflict will then remain.'];
}

/** A conflict's message for a place that lists its remedies in full. */
export function diagnosisOf({ message, remedies = [] }: Pick<Infeasible, 'message' | 'remedies'>): string {
  const advice = adviceOn(remedies).join(' ');
  const cause = message.endsWith(advice) ? message.slice(0, message.length - advice.length).trimEnd() : message;
  const shortfalls = remedies.flatMap(({ rule, curesAll }) =>
    rule.kind === 'turnover' && rule.enabled !== false && curesAll
      ? `The turnover limit is too tight to bring the fund within every rule: that takes ${percent(rule.max)} in fractional shares.`
      : [],
  );
  return [cause, ...shortfalls].join(' ');
}

export function concessionInWords({ asked, given }: Concession): string {
  return given === null ? `"${asked}" was set aside.` : `"${asked}" became "${given}".`;
}
