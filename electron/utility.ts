// The entry of the utility process. Its argument is the database file.
import type { MessagePortMain } from 'electron';
import type { Api } from '../service/api.ts';
import { createService } from '../service/service.ts';
import { PageConnection } from '../service/transport/connection.ts';

/** "page" comes with that page's port. */
export type ToUtility = 'page' | 'close';
export type FromUtility = { failure: string };

try {
  const service = createService({ databasePath: process.argv[2] });
  process.parentPort.on('message', async ({ data, ports }: { data: ToUtility; ports: MessagePortMain[] }) => {
    if (data === 'page') return attend(ports[0], service);
    await service.close();
    process.exit(0);
  });
} catch (error) {
  process.parentPort.postMessage({ failure: (error as Error).message } satisfies FromUtility);
}

function attend(page: MessagePortMain, api: Api): void {
  const connection = new PageConnection(api, (text) => page.postMessage(text));
  page.on('message', ({ data }) => connection.receive(data));
  page.on('close', () => connection.close());
  page.start();
}
