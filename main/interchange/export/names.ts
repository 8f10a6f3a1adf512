import { join, parse } from 'node:path';
import { UserError } from '../../../core/base/errors.ts';
import { findNamed } from '../../../core/base/names.ts';
import { NAME_TOKENS } from '../../../core/export/options.ts';

export type NameValues = Record<(typeof NAME_TOKENS)[number], string | number>;

const KNOWN_TOKEN = new RegExp(`\\{(${NAME_TOKENS.join('|')})(:\\d)?\\}`, 'i');
const ILLEGAL = /[<>:"/\\|?*\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;
const WINDOWS_DEVICE = /^(?=(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\.|$))/i;
/** Leaves room for a number, the extension and a temporary suffix within the usual 255. */
const MAX_STEM_BYTES = 200;

/** A name that is legal, and not hidden, on Windows, macOS and Linux. */
function legalStem(text: string): string {
  const bytes = Buffer.from(text.normalize('NFC').replace(ILLEGAL, '_')).subarray(0, MAX_STEM_BYTES);
  // Streaming drops a character that the limit has cut in two.
  const whole = new TextDecoder().decode(bytes, { stream: true });
  return whole.replace(/^[.\s]+|[.\s]+$/g, '').replace(WINDOWS_DEVICE, '_') || '_';
}

/** `{take:3}` pads a number with zeros to three digits, and makes `9.1` into `009.1`. */
function filled(pattern: string, values: NameValues): string {
  return pattern.replace(/\{(\w+)(?::(\d))?\}/g, (_, token: string, width = '0') => {
    const value = String(values[findNamed('file name token', token, NAME_TOKENS, String)]);
    return value.replace(/(?<=^-?)\d+(?=(\.\d+)?$)/, (digits) => digits.padStart(Number(width), '0'));
  });
}

/** For a batch whose name has no tokens: those that tell its files apart. */
function telling(files: readonly NameValues[]): string {
  return (['scene', 'shot', 'take', 'item'] as const)
    .filter((token) => files.some((file) => file[token] !== files[0][token]))
    .map((token) => `_{${token}}`)
    .join('');
}

/** A path for each file, all in the pattern's folder, and different even where letter case counts for nothing. */
export function exportPaths(pattern: string, files: readonly NameValues[]): string[] {
  const { dir, name, ext } = parse(pattern);
  if (KNOWN_TOKEN.test(dir)) throw new UserError("Tokens such as {take} belong in the file's name, not in its folder.");
  const hasTokens = KNOWN_TOKEN.test(name);
  if (!hasTokens && files.length === 1) return [pattern];
  const stemPattern = hasTokens ? name : name + telling(files);
  const taken = new Set<string>();
  return files.map((values) => {
    const wanted = legalStem(filled(stemPattern, values));
    let stem = wanted;
    for (let number = 2; taken.has(stem.toUpperCase()); number++) stem = `${wanted} (${number})`;
    taken.add(stem.toUpperCase());
    return join(dir, stem + ext);
  });
}
