import { z } from 'zod';
import { usePreference } from './preferences.ts';

/** The id of the open screen. */
export const openScreen = usePreference('screen', z.string(), 'funds');

export function goTo(screen: string): void {
  openScreen.value = screen;
}
