import { InputError } from '../errors.ts';
import type { Dataset } from '../universe/types.ts';
import { counted } from '../words.ts';
import { readCovariance } from './covariance.ts';
import { readFactorTables, type FactorFiles } from './factor-model.ts';
import { readHistory } from './history.ts';
import { readOrLibrary } from './or-library.ts';
import { readBenchmark, readHoldings } from './positions.ts';
import { Refusal, Report, type Problem, type SourceFile } from './report.ts';
import { readSecurities } from './securities.ts';

const READERS = {
  securities: (bytes, report) => ({ securities: readSecurities(bytes, report) }),
  prices: (bytes, report) => ({ history: readHistory('prices', bytes, report) }),
  returns: (bytes, report) => ({ history: readHistory('returns', bytes, report) }),
  covariance: (bytes, report) => ({ covariance: readCovariance(bytes, report) }),
  orLibrary: (bytes, report) => ({ covariance: readOrLibrary(bytes, report) }),
  benchmark: (bytes, report) => ({ benchmark: readBenchmark(bytes, report) }),
  holdings: (bytes, report) => ({ holdings: readHoldings(bytes, report) }),
} satisfies Record<string, (bytes: Uint8Array, report: Report) => Dataset>;

export type DataKind = keyof typeof READERS;

export interface FileReading {
  /** Empty if any problem is an error: a file is taken whole or not at all. */
  dataset: Dataset;
  problems: Problem[];
  summary: string;
}

export function readDataFile(kind: DataKind, file: SourceFile): FileReading {
  return attempt((problems) => READERS[kind](file.bytes, new Report(file.name, problems)));
}

export function readFactorModel(files: FactorFiles): FileReading {
  return attempt((problems) => ({ factorModel: readFactorTables(files, problems) }));
}

/** The dataset, or else an error that holds each reason why the file was refused, one a line. */
export function acceptedDataset({ dataset, problems }: FileReading): Dataset {
  const errors = problems.filter(isError).map(({ message }) => message);
  if (errors.length > 0) throw new InputError(errors.join('\n'));
  return dataset;
}

function attempt(read: (problems: Problem[]) => Dataset): FileReading {
  const problems: Problem[] = [];
  try {
    const dataset = read(problems);
    if (!problems.some(isError)) return { dataset, problems, summary: summarise(dataset) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  return { dataset: {}, problems, summary: 'The file cannot be read' };
}

function isError({ severity }: Problem): boolean {
  return severity === 'error';
}

function summarise({ securities = [], history, covariance, factorModel, benchmark, holdings }: Dataset): string {
  const some = ({ length }: { length: number }): string => counted(length, 'security', 'securities');
  if (history) {
    const { kind, ids, periods, dated } = history;
    const span = `${counted(periods.length, dated ? 'date' : 'period')} from ${periods[0]} to ${periods.at(-1)}`;
    return `${kind === 'prices' ? 'Prices' : 'Returns'} of ${some(ids)}, ${span}`;
  }
  if (covariance) return `${covariance.means ? 'Means and covariances' : 'Covariances'} of ${some(covariance.labels)}`;
  if (factorModel) return `${some(factorModel.ids)} on ${counted(factorModel.covariance.labels.length, 'factor')}`;
  if (benchmark) return `Weights of ${some(benchmark)}`;
  const lots = holdings?.lots ? ` in ${counted(holdings.lots.length, 'tax lot')}` : '';
  if (holdings)
    return `${counted(holdings.positions.length, 'position')}${lots}, cash ${holdings.cash.toLocaleString('en-GB')}`;
  return some(securities);
}
