import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { estimateModel } from '../../core/estimation/estimate.ts';
import type { Model } from '../../core/estimation/model.ts';
import { acceptedDataset, readDataFile, readFactorModel, type DataKind } from '../../core/formats/data-file.ts';
import { readMandateFile } from '../../core/formats/mandate-file.ts';
import type { MandateFile } from '../../core/mandate/mandate.ts';
import type { Inputs } from '../../core/solve/types.ts';
import type { Dataset, Universe } from '../../core/universe/types.ts';
import { buildUniverse, mergeDatasets } from '../../core/universe/universe.ts';
import { modelFor } from '../../core/views/forecast.ts';
import type { FileContent } from '../api.ts';
import { fileProblem } from './file-problem.ts';
import { printWarning } from './report.ts';

/** A mandate file, and what the files that it names hold. */
export interface FundFiles {
  mandate: MandateFile;
  dataset: Dataset;
  universe: Universe;
  /** Every file that was read, the mandate first. */
  paths: string[];
  warnings: string[];
}

/** `model` is the objective's, and `fundModel` what it was before `modelFor`. */
export type Estimated = FundFiles & Inputs & { fundModel: Model };

export function readMandate(path: string): MandateFile {
  return readMandateFile(read(path, 'the mandate'));
}

export function loadFund(mandatePath: string): FundFiles {
  const paths = [mandatePath];
  const mandate = readMandate(mandatePath);

  function open(key: string, written: string): FileContent {
    const path = isAbsolute(written) ? written : join(dirname(mandatePath), written);
    paths.push(path);
    return read(path, `the mandate's data.${key}`);
  }

  const { factorModel, benchmark, ...tables } = mandate.data;
  const readings = Object.entries(tables).map(([kind, path]) => readDataFile(kind as DataKind, open(kind, path)));
  if (typeof benchmark === 'string') readings.push(readDataFile('benchmark', open('benchmark', benchmark)));
  if (factorModel) {
    const part = (key: keyof typeof factorModel): FileContent => open(`factorModel.${key}`, factorModel[key]);
    readings.push(
      readFactorModel({ exposures: part('exposures'), covariance: part('covariance'), specific: part('specific') }),
    );
  }

  const series = typeof benchmark === 'object' ? { benchmark: [{ id: benchmark.series, weight: 1 }] } : {};
  const dataset = mergeDatasets(...readings.map(acceptedDataset), series);
  const warnings = readings.flatMap(({ problems }) => problems.map(({ message }) => message));
  warnings.forEach(printWarning);
  return { mandate, dataset, universe: buildUniverse(dataset), paths, warnings };
}

/** The same with risk and expected returns. */
export function loadInputs(mandatePath: string): Estimated {
  const fund = loadFund(mandatePath);
  const { dataset, universe, mandate } = fund;
  const fundModel = estimateModel(dataset, universe, mandate.model);
  return { ...fund, fundModel, model: modelFor(fundModel, mandate.objective) };
}

/** Undefined without any risk data. Data that is there and is wrong is an error. */
export function modelIfAny({ dataset, universe, mandate }: FundFiles): Model | undefined {
  const hasRisk = dataset.history ?? dataset.covariance ?? dataset.factorModel;
  return hasRisk && estimateModel(dataset, universe, mandate.model);
}

export function requireHoldings({ universe, paths }: FundFiles): void {
  if (!universe.holdings) throw new InputError(`${paths[0]} has no data.holdings, and this command starts from them.`);
}

export function read(path: string, role: string): FileContent {
  try {
    return { name: path, bytes: readFileSync(path) };
  } catch (error) {
    throw new InputError(`Cannot read ${path} (${role}): ${fileProblem(error)}.`);
  }
}
