import type { Palette } from '../../theme/palette.ts';

/** Each line is thinner than the last, so that frontiers which coincide all show. Dashes would pass for gaps. */
export const LOOKS: { colour: keyof Palette; width: number }[] = [
  { colour: 'accent', width: 3.5 },
  { colour: 'fund', width: 2.75 },
  { colour: 'good', width: 1.5 },
  { colour: 'rose', width: 1 },
];
