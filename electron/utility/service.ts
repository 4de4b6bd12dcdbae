// The service as a utility process. Its arguments are the database file and, if one is to be restored, a backup.
import type { MessagePortMain } from 'electron';
import type { Api } from '../../service/api.ts';
import { backupsToOffer } from '../../service/keeper.ts';
import { createService } from '../../service/service.ts';
import { PageConnection } from '../../service/transport/connection.ts';
import { launchUtilityEngine } from './engine-launcher.ts';
import type { FromService, ToService } from './messages.ts';

const [databasePath, restoreFrom] = process.argv.slice(2);

try {
  const service = createService({ databasePath, restoreFrom, launchEngine: launchUtilityEngine });
  process.parentPort.on('message', ({ data, ports }) => {
    const { type }: ToService = data;
    if (type === 'page') attend(ports[0], service);
    if (type === 'close') {
      service.close();
      process.exit(0);
    }
  });
} catch (error) {
  // The main process shows the reason, and ends this one.
  const failure = { reason: (error as Error).message, backupFolder: backupsToOffer(databasePath, error) };
  process.parentPort.postMessage({ type: 'failure', ...failure } satisfies FromService);
}

function attend(page: MessagePortMain, api: Api): void {
  const connection = new PageConnection(api, (text) => page.postMessage(text));
  page.on('message', ({ data }) => connection.receive(data));
  page.on('close', () => connection.close());
  page.start();
}
