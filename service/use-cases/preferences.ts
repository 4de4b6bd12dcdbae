import { z } from 'zod';
import { label, type CallHandlers } from './definition.ts';

export const preferenceCalls: CallHandlers<'preferences' | 'setPreference'> = {
  preferences: {
    request: z.strictObject({}),
    run: (_request, { store }) => store.preferences.list(),
  },

  setPreference: {
    request: z.strictObject({ key: label, value: z.string() }),
    run({ key, value }, { store }) {
      store.preferences.set(key, value);
      return null;
    },
  },
};
