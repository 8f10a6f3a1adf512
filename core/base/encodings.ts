/** The text encodings that a user can name for an import, each with its script. `TextDecoder` knows them by these names. */
export const ENCODINGS = {
  'UTF-8': 'Unicode',
  'Windows-1252': 'Western',
  'Windows-1250': 'Central European',
  'Windows-1251': 'Cyrillic',
  'Windows-1253': 'Greek',
  'Windows-1254': 'Turkish',
  'Windows-1255': 'Hebrew',
  'Windows-1256': 'Arabic',
  'Windows-1257': 'Baltic',
  'Windows-1258': 'Vietnamese',
  'Windows-874': 'Thai',
  'Shift-JIS': 'Japanese',
  'EUC-JP': 'Japanese',
  GBK: 'Simplified Chinese',
  Big5: 'Traditional Chinese',
  'EUC-KR': 'Korean',
  'KOI8-R': 'Cyrillic',
  Macintosh: 'Western',
};

export type Encoding = keyof typeof ENCODINGS;

const OTHER_NAMES: Partial<Record<Encoding, string[]>> = {
  'Windows-1252': ['latin1', 'iso88591'],
  'Shift-JIS': ['sjis', 'cp932'],
  GBK: ['gb2312', 'gb18030', 'cp936'],
  Big5: ['cp950'],
  'EUC-KR': ['cp949'],
  Macintosh: ['macroman'],
};

const keyOf = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[\s_-]/g, '')
    .replace('windows', 'cp');

/** By any of its usual spellings, such as `shift_jis` or `cp1251`. */
export function findEncoding(typed: string): Encoding | undefined {
  const key = keyOf(typed);
  return (Object.keys(ENCODINGS) as Encoding[]).find((name) => keyOf(name) === key || OTHER_NAMES[name]?.includes(key));
}
