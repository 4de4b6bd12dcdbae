import { useEventListener } from '@vueuse/core';

/** Naive UI marks a dialog's title as two nested headings with no level. It is put right as the dialog takes the focus. */
export function useDialogHeadings(): void {
  useEventListener(document, 'focusin', ({ target }) => {
    const header = target instanceof Element && target.closest('.n-card')?.querySelector('.n-card-header');
    if (!header) return;
    header.removeAttribute('role');
    header.querySelector('[role="heading"]')?.setAttribute('aria-level', '2');
  });
}
