import { createDiscreteApi } from 'naive-ui';
import { messageOf } from '../format.ts';
import { controlSettings } from '../theme/theme.ts';

const { dialog, message, notification } = createDiscreteApi(['dialog', 'message', 'notification'], {
  configProviderProps: controlSettings,
  messageProviderProps: { placement: 'bottom', max: 1, containerStyle: { pointerEvents: 'none' } },
  notificationProviderProps: { placement: 'bottom-right', max: 3 },
});

export function announce(text: string): void {
  message.success(text);
}

/** For what is worth more than a glance. It stays until it is dismissed. */
export function inform(title: string, content: string): void {
  if (content === '') announce(`${title}.`);
  else notification.info({ title, content });
}

/** Stays until it is dismissed. */
export function reportFailure(error: unknown): void {
  const usersOwn = error instanceof Error && error.name === 'InputError';
  if (!usersOwn) console.error(error);
  notification.error({ title: usersOwn ? 'Nothing was changed' : 'That did not work', content: messageOf(error) });
}

export function confirmed(question: { title: string; detail: string; action: string }): Promise<boolean> {
  return new Promise((resolve) => {
    dialog.warning({
      title: question.title,
      content: question.detail,
      positiveText: question.action,
      negativeText: 'Cancel',
      closable: false,
      positiveButtonProps: { type: 'error', size: 'medium' },
      negativeButtonProps: { size: 'medium' },
      onPositiveClick: () => resolve(true),
      onAfterLeave: () => resolve(false),
    });
  });
}
