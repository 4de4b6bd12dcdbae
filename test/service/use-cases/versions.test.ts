import { describe, expect, it } from 'vitest';
import { file, openFund } from './workbench.ts';

const cap = (max) => ({ id: 'cap', kind: 'position', max });

describe('versions of a mandate', () => {
  it('are listed with their changes, and restored as a new one, even after deletion', async () => {
    const { call, fundId, mandateId, setRules } = await openFund();
    const wide = await setRules([cap(0.6)]);
    await setRules([cap(0.5)]);
    await setRules([cap(0.5)]);
    const restored = await call('restoreVersion', { versionId: wide.versionId });
    expect(restored).toEqual({ ...wide, versionId: wide.versionId + 2 });
    const listed = await call('listVersions', { fundId });
    expect(listed.map(({ number, changes }) => [number, changes.at(-1)?.words])).toEqual([
      [4, '“Each security at most 50%” became “Each security at most 60%”'],
      [3, '“Each security at most 60%” became “Each security at most 50%”'],
      [2, 'Added “Each security at most 60%”'],
      [1, undefined],
    ]);

    const other = await call('createMandate', { fundId, mandate: { ...wide.mandate, name: 'Copy' } });
    await call('updateFund', { fundId, mandateId: other.id });
    await call('deleteMandate', { mandateId });
    expect((await call('listVersions', { fundId })).map(({ deletedAt }) => !!deletedAt)).toEqual([
      false,
      true,
      true,
      true,
      true,
    ]);
    await call('restoreVersion', { versionId: restored.versionId });
    expect(await call('listMandates', { fundId })).toEqual([restored, other]);
  });
});

describe('a mandate file', () => {
  it('comes back as it went, under a name of its own, and can be saved again', async () => {
    const { call, fundId, setRules } = await openFund();
    const sum = { kind: 'combination', parts: [{ by: 'sector', value: 'Energy', times: 2 }], max: 1, priority: 1 };
    const { versionId, mandate } = await setRules([cap(0.6), sum]);
    const exported = await call('exportMandate', { versionId, withData: false });
    expect(exported.name).toBe('core-v2.json');
    const imported = await call('importMandate', { fundId, file: exported });
    expect(imported).toMatchObject({ mandate: { ...mandate, name: 'Core 2' }, notes: [] });
    await call('saveMandate', { mandateId: imported.id, mandate: imported.mandate });
  });

  it('says what it leaves out', async () => {
    const { call, fundId } = await openFund();
    const text = '{ "format": 1, "data": { "prices": "p.csv" }, "model": { "covariance": "sample" } }';
    const { notes } = await call('importMandate', { fundId, file: file('m.json', text) });
    expect(notes).toEqual([expect.stringMatching(/were not read/), expect.stringMatching(/"model" differs/)]);
  });

  it('stores nothing if it is bad, and names the fault', async () => {
    const { call, fundId, setRules } = await openFund();
    const before = await call('listVersions', { fundId });
    const withKeys = (keys) => JSON.stringify({ format: 1, data: {}, ...keys });
    for (const [text, fault] of [
      [withKeys({ rulez: [] }), /^m\.json: .*unknown key "rulez"/],
      [withKeys({ rules: [{ ...cap(0.5), mx: 1 }] }), /Rule "cap": unknown key "mx"/],
      [withKeys({ rules: [cap(50)] }), /Rule "cap", "max"/],
      [withKeys({ rules: [{ kind: 'whim' }] }), /unknown kind "whim"/],
      [
        withKeys({ rules: [{ id: 'tin', kind: 'exposure', by: 'sector', value: 'Tin', max: 1 }] }),
        /^m\.json: Rule "tin".*Tin/,
      ],
      [withKeys({ rules: [{ ...cap(0.5), ids: ['Z'] }] }), /Rule "cap".*Z/],
      [withKeys({ format: 2 }), /"format"/],
      ['{ "format": 1,', /line 1/],
      ['PK\x03\x04', /Unpack it/],
    ])
      await expect(call('importMandate', { fundId, file: file('m.json', text) })).rejects.toThrow(fault);
    expect(await call('listVersions', { fundId })).toEqual(before);

    const { versionId } = await setRules([{ id: 'cap', kind: 'position' }]);
    await expect(call('exportMandate', { versionId, withData: false })).rejects.toThrow(/Rule "cap"/);
  });
});
