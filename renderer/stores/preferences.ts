import { computed, reactive, type WritableComputedRef } from 'vue';
import type { z } from 'zod';
import { api } from './api.ts';
import { createQueue } from './resource.ts';

const stored = reactive<Record<string, string>>({});

const unsent = new Set<string>();
const sending = createQueue();

/** A setting that changes many times a second, as in a drag, is written only as often as the service keeps up. */
function send(key: string): void {
  if (unsent.has(key)) return;
  unsent.add(key);
  void sending.run(() => {
    unsent.delete(key);
    return api.call('setPreference', { key, value: stored[key] });
  });
}

export async function loadPreferences(): Promise<void> {
  Object.assign(stored, await api.call('preferences', {}));
}

/**
 * A setting that outlives the window, kept as JSON. Whatever does not fit the schema reads as the fallback. A key that
 * ends in a fund's id, as `plan:3` does, is deleted with the fund.
 */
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
      send(name());
    },
  });
}
