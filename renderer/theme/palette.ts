/** Every colour of the workbench. Each is also a CSS variable of the same name, such as `--accentSoft`. */
export const LIGHT = {
  canvas: '#eef0f4',
  surface: '#ffffff',
  raised: '#f7f8fa',
  overlay: '#ffffff',
  line: '#e1e4ea',
  lineStrong: '#c3c9d4',
  text: '#171c26',
  muted: '#5b6577',
  faint: '#8a93a3',
  accent: '#2160d3',
  accentHover: '#1a4fb0',
  accentSoft: '#e7eefc',
  good: '#11734b',
  goodSoft: '#e3f4ec',
  caution: '#8f5600',
  cautionSoft: '#fdf2dc',
  bad: '#bb2a2f',
  badSoft: '#fcebeb',
  fund: '#b54c08',
  benchmark: '#7a48c7',
  unproved: '#e8a317',
  rose: '#b02a7f',
};

export type Palette = typeof LIGHT;

export const DARK: Palette = {
  canvas: '#0c0f14',
  surface: '#151920',
  raised: '#1a1f28',
  overlay: '#202631',
  line: '#272e3a',
  lineStrong: '#3d4757',
  text: '#e3e7ee',
  muted: '#9aa5b6',
  faint: '#6c7789',
  accent: '#6ba2ff',
  accentHover: '#8db8ff',
  accentSoft: '#1b2a45',
  good: '#54c995',
  goodSoft: '#142c25',
  caution: '#ebb555',
  cautionSoft: '#322814',
  bad: '#ff8585',
  badSoft: '#391c20',
  fund: '#ff9a56',
  benchmark: '#b794f6',
  unproved: '#ebb555',
  rose: '#f58ccb',
};

export const FONT = '"Inter Variable", system-ui, sans-serif';
