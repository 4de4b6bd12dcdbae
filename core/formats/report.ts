import { InputError } from '../errors.ts';

export interface SourceFile {
  name: string;
  bytes: Uint8Array;
}

export interface Problem {
  severity: 'error' | 'warning';
  message: string;
}

/** Rows are counted from 1, as a spreadsheet shows them. A column is its heading, or else its number. */
export interface Place {
  row?: number;
  column?: string | number;
}

/** Ends the reading of a file whose errors are already on its report. */
export class Refusal extends InputError {}

const MOST_ERRORS = 20;

/** What is wrong or doubtful in one file. */
export class Report {
  readonly fileName: string;
  readonly problems: Problem[];
  private errors = 0;

  /** Files that are read together may share one list of problems. */
  constructor(fileName: string, problems: Problem[] = []) {
    this.fileName = fileName;
    this.problems = problems;
  }

  warn(message: string, place: Place = {}): void {
    this.add('warning', message, place);
  }

  /** Reading goes on, so that the user can mend several faults at once. */
  error(message: string, place: Place = {}): void {
    this.add('error', message, place);
    if (++this.errors === MOST_ERRORS) this.refuse(`reading stopped after ${MOST_ERRORS} errors`);
  }

  refuse(message: string, place: Place = {}): never {
    this.add('error', message, place);
    throw new Refusal(message);
  }

  /** Goes before any check that earlier errors would only confuse. */
  stopIfFailed(): void {
    if (this.errors > 0) throw new Refusal();
  }

  private add(severity: Problem['severity'], message: string, { row, column }: Place): void {
    const where = [this.fileName];
    if (row !== undefined) where.push(`row ${row}`);
    if (column !== undefined) where.push(`column ${typeof column === 'string' ? quoted(column) : column}`);
    this.problems.push({ severity, message: `${where.join(', ')}: ${message}.` });
  }
}

/** A user's text inside a message, cut short if it is long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}
