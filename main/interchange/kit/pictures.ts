import type { ImportContext, MeshMaterial } from './importer.ts';

const SIGNATURES = [
  ['image/png', /^89504e47/],
  ['image/jpeg', /^ffd8ff/],
  ['image/webp', /^52494646.{8}57454250/],
] as const;

/** A texture, if the bytes are a picture that a browser can show. */
export function pictureOf(bytes: Uint8Array, context: Pick<ImportContext, 'note'>): MeshMaterial['texture'] {
  const head = Buffer.from(bytes.subarray(0, 12)).toString('hex');
  const mime = SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
  if (!mime) context.note('Pictures other than PNG, JPEG and WebP were left out.');
  return mime && { bytes, mime };
}
