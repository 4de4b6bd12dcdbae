import { ref } from 'vue';
import type { Calls } from '../../service/api.ts';
import { api } from '../stores/api.ts';
import { saves } from '../stores/resource.ts';

export const showingBackups = ref(false);

/** In a browser, other tabs may be showing the database that has just been replaced. */
const restores = new BroadcastChannel('restores');
restores.onmessage = () => location.reload();

export async function restoreBackup(backup: Parameters<Calls['restoreBackup']>[0]): Promise<void> {
  await saves.run(() => api.call('restoreBackup', backup));
  restores.postMessage(null);
  location.reload();
}
