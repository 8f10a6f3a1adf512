import { create } from 'zustand';
import type { Notice } from '../../core/protocol/messages.ts';
import { noticed } from '../engine/events.ts';

const MOST_SHOWN = 4;
const SECONDS_SHOWN = { info: 8, warning: 20, error: 20 };

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

export function dismiss(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));
}

export function notify(level: Notice['level'], text: string): void {
  const notice = { level, text };
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((other) => other.text !== text), notice].slice(-MOST_SHOWN),
  }));
  setTimeout(() => dismiss(notice), SECONDS_SHOWN[level] * 1000);
}

noticed.on(({ level, text }) => notify(level, text));
