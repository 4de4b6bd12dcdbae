import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { modelSettingsSchema } from '../../core/estimation/settings.ts';
import { readFactorModel } from '../../core/formats/data-file.ts';
import { factorFilesFrom } from '../../core/formats/factor-roles.ts';
import { previewDataFiles } from '../../core/formats/preview.ts';
import type { Source, SnapshotContent } from '../../db/snapshots.ts';
import type { DataKind, FileContent, FundData } from '../api.ts';
import { orInputError } from '../input-errors.ts';
import { id, type CallHandlers } from './definition.ts';
import { editedHoldings, editedSecurities, holdingsEditSchema, securitySchema } from './edits.ts';
import { fundDataOf } from './fund-data.ts';
import { factorSourceFrom, including, seriesSource, sourceFrom } from './sources.ts';
import { assemble, type OpenSnapshot, type Workspace } from './workspace.ts';

const file = z.strictObject({ name: z.string(), bytes: z.instanceof(Uint8Array) });
const kind = z.enum(['securities', 'prices', 'returns', 'covariance', 'orLibrary', 'benchmark', 'holdings']);

type Names =
  | 'fundData'
  | 'previewImport'
  | 'importFile'
  | 'previewFactorModel'
  | 'importFactorModel'
  | 'setIndexSeries'
  | 'removeSource'
  | 'editSecurities'
  | 'editHoldings'
  | 'setModel'
  | 'restoreSnapshot';

export const dataCalls: CallHandlers<Names> = {
  fundData: {
    request: z.strictObject({ fundId: id }),
    run: ({ fundId }, workspace) => fundDataOf(workspace.store.funds.get(fundId), workspace),
  },

  previewImport: {
    request: z.strictObject({ fundId: id, file, kind: kind.optional() }),
    run({ fundId, file, kind }, workspace) {
      const snapshot = workspace.currentSnapshot(fundId);
      const preview = previewDataFiles([file], { kind });
      if (preview.problems.some(({ severity }) => severity === 'error')) return preview;
      const outcome = orInputError(() => withFile(snapshot, preview.kind, file));
      if (outcome instanceof InputError) preview.problems.unshift({ severity: 'error', message: outcome.message });
      return preview;
    },
  },

  importFile: {
    request: z.strictObject({ fundId: id, file, kind }),
    run: ({ fundId, file, kind }, workspace) =>
      change(fundId, workspace, (snapshot) => ({ sources: withFile(snapshot, kind, file) })),
  },

  previewFactorModel: {
    request: z.strictObject({ files: z.array(file) }),
    run({ files }) {
      const sorted = orInputError(() => factorFilesFrom(files));
      if (sorted instanceof InputError)
        return { roles: null, summary: '', problems: [{ severity: 'error', message: sorted.message }] };
      const { summary, problems } = readFactorModel(sorted);
      return {
        roles: Object.fromEntries(Object.entries(sorted).map(([role, { name }]) => [role, name])),
        summary,
        problems,
      };
    },
  },

  importFactorModel: {
    request: z.strictObject({ fundId: id, files: z.array(file) }),
    run: ({ fundId, files }, workspace) =>
      change(fundId, workspace, ({ sources }) => ({ sources: including(sources, factorSourceFrom(files)) })),
  },

  setIndexSeries: {
    request: z.strictObject({ fundId: id, series: z.string() }),
    run: ({ fundId, series }, workspace) =>
      change(fundId, workspace, ({ sources, dataset }) => {
        if (!dataset.history?.ids.includes(series)) throw new InputError(`The history has no column "${series}".`);
        return { sources: including(sources, seriesSource(series)) };
      }),
  },

  removeSource: {
    request: z.strictObject({ fundId: id, kind: z.enum([...kind.options, 'factorModel']) }),
    run: ({ fundId, kind }, workspace) =>
      change(fundId, workspace, ({ sources }) => ({ sources: sources.filter((source) => source.kind !== kind) })),
  },

  editSecurities: {
    request: z.strictObject({ fundId: id, securities: z.array(securitySchema) }),
    run: ({ fundId, securities }, workspace) =>
      change(fundId, workspace, (snapshot) => ({ sources: editedSecurities(snapshot, securities) })),
  },

  editHoldings: {
    request: holdingsEditSchema.extend({ fundId: id }),
    run: ({ fundId, ...edit }, workspace) =>
      change(fundId, workspace, (snapshot) => ({ sources: editedHoldings(snapshot, edit) })),
  },

  setModel: {
    request: z.strictObject({ fundId: id, settings: modelSettingsSchema }),
    run: ({ fundId, settings }, workspace) => change(fundId, workspace, () => ({ settings })),
  },

  restoreSnapshot: {
    request: z.strictObject({ fundId: id, snapshotId: id }),
    run({ fundId, snapshotId }, workspace) {
      if (workspace.snapshot(snapshotId).fundId !== fundId) throw new InputError("That data is another fund's.");
      return fundDataOf(workspace.store.funds.update(fundId, { snapshotId }), workspace);
    },
  },
};

function change(
  fundId: number,
  workspace: Workspace,
  changesTo: (snapshot: OpenSnapshot) => Partial<SnapshotContent>,
): Promise<FundData> {
  const snapshot = workspace.currentSnapshot(fundId);
  return fundDataOf(workspace.replaceData(fundId, { ...snapshot, ...changesTo(snapshot) }), workspace);
}

/** Throws an `InputError` that names the file if it is unsound, or does not fit the fund's other data. */
function withFile(snapshot: OpenSnapshot, kind: DataKind, file: FileContent): Source[] {
  const sources = including(snapshot.sources, sourceFrom(kind, file));
  const misfit = orInputError(() => assemble(sources));
  if (!(misfit instanceof InputError)) return sources;
  const isAtFault = kind === 'holdings' || kind === 'benchmark';
  const advice = isAtFault ? '' : ' If the holdings or the benchmark are out of date, remove them first.';
  throw new InputError(`${file.name}: ${misfit.message}${advice}`);
}
