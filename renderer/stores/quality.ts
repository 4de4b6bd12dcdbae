import { defineStore } from 'pinia';
import { api } from './api.ts';
import { useData } from './data.ts';
import { useFunds } from './funds.ts';
import { useResource } from './resource.ts';

/** What looks wrong in the open fund's history. */
export const useQuality = defineStore('quality', () => {
  const [funds, data] = [useFunds(), useData()];
  const report = useResource(
    () => data.snapshotId,
    () => api.call('dataQuality', { fundId: funds.currentId! }),
  );
  return { report };
});
