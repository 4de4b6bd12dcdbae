import { useEventBus } from '@vueuse/core';

const KEY = Symbol('export');

/** Exports whatever the open screen is showing: a chart or a trade list. */
export function requestExport(): void {
  useEventBus(KEY).emit();
}

/** Answers the Export command while the calling component is shown. */
export function onExport(listener: () => unknown): void {
  useEventBus(KEY).on(listener);
}
