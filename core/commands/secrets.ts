import { sameName } from '../base/names.ts';
import type { SettingSpec } from '../protocol/settings.ts';
import { scanCommandLine } from '../syntax/line.ts';

/** Typed lines as they may be logged and remembered: a line that sets a secret setting ends before the value. */
export function withoutSecrets(lines: string, settings: readonly SettingSpec[]): string {
  return lines.replace(/.+/g, (line) => {
    const { words } = scanCommandLine(line);
    if (words.length < 4 || !sameName(words[0].text, 'SetSetting')) return line;
    const isSecret = settings.some(({ name, secret }) => secret && sameName(name, words[2].text));
    return isSecret ? line.slice(0, words[2].end) : line;
  });
}

/** A result as it may be logged: a phone's link ends before its key. */
export function withoutPairingKeys(text: string): string {
  return text.replace(/(https:\/\/[\d.:]+\/#)[\w-]+/g, '$1…');
}
