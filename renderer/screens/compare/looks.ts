import type { Palette } from '../../theme/palette.ts';

/** Each side's colour in the palette, and the dashes that tell its frontier apart without colour. */
export const LOOKS: { colour: keyof Palette; dashes: number[] }[] = [
  { colour: 'accent', dashes: [] },
  { colour: 'fund', dashes: [8, 3] },
  { colour: 'good', dashes: [2, 3] },
  { colour: 'rose', dashes: [8, 3, 2, 3] },
];
