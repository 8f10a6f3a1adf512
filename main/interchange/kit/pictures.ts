import type { ImportContext } from './importer.ts';

export interface Picture {
  bytes: Uint8Array;
  mime: 'image/png' | 'image/jpeg' | 'image/webp' | 'image/avif';
}

const SIGNATURES = [
  ['image/png', /^89504e47/],
  ['image/jpeg', /^ffd8ff/],
  ['image/webp', /^52494646.{8}57454250/],
  ['image/avif', /^.{8}6674797061766966/],
] as const;

/** The bytes as a picture, if a browser can show them. */
export function pictureOf(bytes: Uint8Array, context: Pick<ImportContext, 'note'>): Picture | undefined {
  const head = Buffer.from(bytes.subarray(0, 12)).toString('hex');
  const mime = SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
  if (!mime) context.note('Pictures other than PNG, JPEG, WebP and AVIF were left out.');
  return mime && { bytes, mime };
}
