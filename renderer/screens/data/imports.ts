import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { DataKind, FileContent } from '../../../service/api.ts';
import { api, host } from '../../stores/api.ts';
import { useFunds } from '../../stores/funds.ts';
import { goTo } from '../../stores/place.ts';
import { useVersions } from '../../stores/versions.ts';
import { fundForm } from '../funds/fund-form.ts';
import { KIND_ORDER } from './kinds.ts';

export interface WaitingFile {
  key: number;
  fundId: number;
  file: FileContent;
  /** What it looks like. */
  kind: DataKind;
}

/** The files that wait for the user to look at them, one at a time. */
export const useImports = defineStore('imports', () => {
  const funds = useFunds();
  const waiting = shallowRef<WaitingFile[]>([]);
  const factorModel = shallowRef<{ fundId: number; files: FileContent[] }>();
  let lastKey = 0;

  /** Files belong to a fund, so without one the user is asked to make it first. */
  async function offer(obtain: () => Promise<FileContent[]>): Promise<void> {
    const fundId = funds.currentId;
    if (fundId === undefined) {
      fundForm.value = {};
      return;
    }
    const offered = await obtain();
    // No table of data comes as JSON, so such a file is a mandate.
    const chosen = offered.filter(({ name }) => !/\.json$/i.test(name));
    for (const file of offered) if (!chosen.includes(file)) await useVersions().importFile(file);
    if (chosen.length === 3 && (await api.call('previewFactorModel', { files: chosen })).roles) {
      factorModel.value = { fundId, files: chosen };
      return goTo('data');
    }
    const files = await Promise.all(
      chosen.map(async (file) => {
        const { kind } = await api.call('previewImport', { fundId, file });
        return { key: ++lastKey, fundId, file, kind };
      }),
    );
    if (files.length > 0) goTo('data');
    waiting.value = [
      ...waiting.value,
      ...files.sort((a, b) => KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind)),
    ];
  }

  async function chooseFactorModel(): Promise<void> {
    const [fundId, files] = [funds.currentId, await host.chooseFiles()];
    if (fundId !== undefined && files.length > 0) factorModel.value = { fundId, files };
  }

  return {
    factorModel,
    chooseFactorModel,
    next: computed(() => waiting.value.at(0)),
    behind: computed(() => waiting.value.length - 1),
    offer,
    choose: () => offer(host.chooseFiles),
    dismiss: () => (waiting.value = waiting.value.slice(1)),
  };
});
