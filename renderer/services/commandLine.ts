/** What is being typed and what was typed before. Both outlive the panel, which is unmounted while hidden. */
import { z } from 'zod';
import { create } from 'zustand';
import { withoutSecrets } from '../../core/commands/secrets.ts';
import { call } from '../engine/commands.ts';
import { remembered } from '../engine/remembered.ts';

const MOST_REMEMBERED = 200;
const MOST_CHARACTERS = 50_000;

const modeSchema = z.enum(['line', 'commands', 'javascript']);
export type Mode = z.infer<typeof modeSchema>;

export const useConsole = remembered(
  'console',
  z.object({
    multiline: z.boolean().default(false),
    language: modeSchema.exclude(['line']).default('commands'),
    /** The newest is first. */
    history: z.array(z.object({ mode: modeSchema, text: z.string() })).default([]),
  }),
);

/** `back` counts the steps taken into the history, and `typed` is what stood there before the first. */
export const useDrafts = create<Record<Mode, { text: string; typed: string; back: number }>>(() => {
  const blank = { text: '', typed: '', back: 0 };
  return { line: blank, commands: blank, javascript: blank };
});

export function setDraft(mode: Mode, text: string): void {
  useDrafts.setState({ [mode]: { text, typed: text, back: 0 } });
}

export function recall(mode: Mode, step: -1 | 1): void {
  const { typed, back } = useDrafts.getState()[mode];
  const { history } = useConsole.getState();
  const texts = [typed, ...history.filter((entry) => entry.mode === mode).map(({ text }) => text)];
  if (back - step in texts) useDrafts.setState({ [mode]: { text: texts[back - step], typed, back: back - step } });
}

export async function remember(mode: Mode, typed: string): Promise<void> {
  const sections = /SetSetting/i.test(typed) ? await call('ListSettings') : [];
  const settings = sections.flatMap(({ fields }) => fields.map(({ spec }) => spec));
  const text = withoutSecrets(typed, settings);
  if (text.length > MOST_CHARACTERS / 2) return;
  const others = useConsole.getState().history.filter((entry) => entry.mode !== mode || entry.text !== text);
  let room = MOST_CHARACTERS;
  const history = [{ mode, text }, ...others].filter((entry) => (room -= entry.text.length) >= 0);
  useConsole.setState({ history: history.slice(0, MOST_REMEMBERED) });
}
