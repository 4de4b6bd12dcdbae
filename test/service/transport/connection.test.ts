import { stringify } from 'devalue';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { reactive } from 'vue';
import { RemoteApi } from '../../../renderer/host/remote-api.ts';
import { PageConnection } from '../../../service/transport/connection.ts';
import { scriptedApi } from './scripted-api.ts';

function connect() {
  const service = scriptedApi();
  const sent = [];
  const page = new RemoteApi((text) => queueMicrotask(() => connection.receive(text)));
  const connection = new PageConnection(service, (text) => {
    sent.push(text);
    page.receive(text);
  });
  return { service, page, connection, sent };
}

describe('a page and its connection', () => {
  it('carry bytes, infinities, nulls and markup unchanged', async () => {
    const request = { bytes: Uint8Array.of(0, 255, 128), gap: Infinity, risk: null, name: '</script>\u2028"é' };
    expect(await connect().page.call('echo', request)).toEqual(request);
  });

  it('carry any double exactly, alone and in an array', async () => {
    const { page } = connect();
    const property = fc.asyncProperty(fc.double(), fc.float64Array(), async (value, weights) => {
      expect(await page.call('echo', { value, weights })).toEqual({ value, weights });
    });
    await fc.assert(property, { seed: 1 });
  });

  it("carry a store's reactive objects", async () => {
    const mandate = { rules: [{ kind: 'position', max: 0.1 }] };
    expect(await connect().page.call('echo', reactive(mandate))).toEqual(mandate);
  });

  it("keep an error's name and message", async () => {
    await expect(connect().page.call('refuse', {})).rejects.toMatchObject({
      name: 'InputError',
      message: 'prices.csv, row 3: "abc" is not a number.',
    });
  });

  it('send only the parts of a report that have changed', async () => {
    const { service, page, sent } = connect();
    const heard = [];
    page.start('frontier', {}, (progress) => heard.push(progress));
    await Promise.resolve();
    const securities = [{ id: 'ONCE' }];
    const reports = [1, 2, 3].map((nodes) => ({ nodes, securities, curves: [nodes] }));
    reports.forEach(service.jobs[0].report);
    expect(heard).toEqual(reports);
    expect(sent.map((text) => text.includes('ONCE'))).toEqual([true, false, false]);
  });

  it('give each job its own progress, and stop only the one that is asked to', async () => {
    const { service, page } = connect();
    const [heardFirst, heardSecond] = [[], []];
    page.start('frontier', {}, (news) => heardFirst.push(news));
    const second = page.start('frontier', {}, (news) => heardSecond.push(news));
    await expect.poll(() => service.jobs.length).toBe(2);
    service.jobs.forEach((job, index) => job.report(index));
    second.stop();
    expect(await second.result).toBe('best so far');
    expect([heardFirst, heardSecond]).toEqual([[0], [1]]);
    expect(service.jobs.map(({ stopped }) => stopped)).toEqual([false, true]);
  });

  it('stop the jobs of a page that has gone, and tell it nothing more', async () => {
    const { service, page, connection, sent } = connect();
    page.start('frontier', {});
    await expect.poll(() => service.jobs.length).toBe(1);
    connection.close();
    service.jobs[0].report('late');
    expect(service.jobs[0].stopped).toBe(true);
    expect(sent).toEqual([]);
  });

  it.each([['plain text'], ['{}'], [7], [stringify({ type: 'call', id: 'one', name: 'echo', request: {} })]])(
    'refuse %j, which is not a message',
    (text) => expect(connect().connection.receive(text)).toBe(false),
  );

  it('refuse a second job under the id of one that is running', () => {
    const { connection, service } = connect();
    const start = stringify({ type: 'start', id: 1, name: 'frontier', request: {} });
    expect([connection.receive(start), connection.receive(start)]).toEqual([true, false]);
    expect(service.jobs).toHaveLength(1);
  });
});
