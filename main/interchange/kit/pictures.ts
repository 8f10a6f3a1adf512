export interface Picture {
  bytes: Uint8Array;
  mime: string;
}

/** By the first bytes, in hexadecimal. TGA has no mark, so it comes last and goes by a likely header. */
const SIGNATURES = [
  ['PNG', /^89504e47/],
  ['JPEG', /^ffd8ff/],
  ['WebP', /^52494646.{8}57454250/],
  ['AVIF', /^.{8}6674797061766966/],
  ['KTX2', /^ab4b5458203230bb/],
  ['BMP', /^424d/],
  ['TIFF', /^(49492a00|4d4d002a)/],
  ['IFF', /^464f524d.{8}494c424d/],
  ['Maya IFF', /^464f5234/],
  ['OpenEXR', /^762f3101/],
  ['Radiance HDR', /^233f/],
  ['DDS', /^44445320/],
  ['GIF', /^47494638/],
  ['Photoshop', /^38425053/],
  ['TGA', /^..(01(01|09)|00(02|03|0a|0b)).{26}(08|10|18|20)/],
] as const;

export type PictureFormat = (typeof SIGNATURES)[number][0];

export function formatOf(bytes: Uint8Array): PictureFormat | undefined {
  const head = Buffer.from(bytes.subarray(0, 18)).toString('hex');
  return SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
}

/** The media type, if a browser can show the picture as it is. */
export function shownAs(bytes: Uint8Array): string | undefined {
  const format = formatOf(bytes) ?? '';
  return ['PNG', 'JPEG', 'WebP', 'AVIF'].includes(format) ? `image/${format.toLowerCase()}` : undefined;
}
