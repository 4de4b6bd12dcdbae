import { usePreferredDark } from '@vueuse/core';
import { darkTheme, dateEnGB, enGB } from 'naive-ui';
import { computed, watchEffect } from 'vue';
import { z } from 'zod';
import { usePreference } from '../stores/preferences.ts';
import { controlTheme } from './controls.ts';
import { DARK, LIGHT } from './palette.ts';

const chosen = usePreference('theme', z.enum(['system', 'light', 'dark']), 'system');
const systemIsDark = usePreferredDark();

export const isDark = computed(() => (chosen.value === 'system' ? systemIsDark.value : chosen.value === 'dark'));
export const palette = computed(() => (isDark.value ? DARK : LIGHT));

export const controlSettings = computed(() => ({
  theme: isDark.value ? darkTheme : null,
  themeOverrides: controlTheme(palette.value),
  locale: enGB,
  dateLocale: dateEnGB,
}));

export function toggleTheme(): void {
  chosen.value = isDark.value ? 'light' : 'dark';
}

export function applyThemeToPage(): void {
  watchEffect(() => {
    const { style } = document.documentElement;
    style.colorScheme = isDark.value ? 'dark' : 'light';
    for (const [name, colour] of Object.entries(palette.value)) style.setProperty(`--${name}`, colour);
  });
}
