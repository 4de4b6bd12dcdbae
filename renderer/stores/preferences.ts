import { computed, reactive, type WritableComputedRef } from 'vue';
import type { z } from 'zod';
import { api } from './api.ts';

const stored = reactive<Record<string, string>>({});

export async function loadPreferences(): Promise<void> {
  Object.assign(stored, await api.call('preferences', {}));
}

/** A setting that outlives the window, kept as JSON. Whatever does not fit the schema reads as the fallback. */
export function usePreference<Value>(
  key: string | (() => string),
  schema: z.ZodType<Value>,
  fallback: NoInfer<Value>,
): WritableComputedRef<Value> {
  const name = (): string => (typeof key === 'string' ? key : key());
  return computed({
    get() {
      try {
        return schema.parse(JSON.parse(stored[name()]));
      } catch {
        return fallback;
      }
    },
    set(next) {
      const value = JSON.stringify(next);
      if (value === stored[name()]) return;
      stored[name()] = value;
      void api.call('setPreference', { key: name(), value });
    },
  });
}
