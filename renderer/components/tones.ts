import { CircleCheck, CircleQuestionMark, Info, LoaderCircle, OctagonX, TriangleAlert } from '@lucide/vue';

/** Each tone has its own shape, so that no status rests on colour alone. */
export const TONES = {
  good: { icon: CircleCheck, colour: 'var(--good)', ground: 'var(--goodSoft)' },
  caution: { icon: TriangleAlert, colour: 'var(--caution)', ground: 'var(--cautionSoft)' },
  bad: { icon: OctagonX, colour: 'var(--bad)', ground: 'var(--badSoft)' },
  unknown: { icon: CircleQuestionMark, colour: 'var(--muted)', ground: 'var(--raised)' },
  info: { icon: Info, colour: 'var(--accent)', ground: 'var(--accentSoft)' },
  busy: { icon: LoaderCircle, colour: 'var(--accent)', ground: 'var(--accentSoft)' },
};

export type Tone = keyof typeof TONES;
