import { SPECIFIC_HEADINGS, type FactorFiles } from './factor-model.ts';
import { firstRows, isSquare } from './preview.ts';
import type { SourceFile } from './report.ts';
import { matchColumns } from './table/headings.ts';

export type FactorRole = keyof FactorFiles;

/** Which of a factor model's three files this looks like. */
export function factorRoleOf(file: SourceFile): FactorRole {
  const rows = firstRows(file);
  if (isSquare(rows)) return 'covariance';
  return matchColumns(rows[0] ?? [], SPECIFIC_HEADINGS).variance === undefined ? 'exposures' : 'specific';
}
