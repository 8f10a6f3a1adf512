import { readdirSync, readFileSync } from 'node:fs';
import { hasSharedData, sharedData } from './files.ts';

export const bytesOf = (hex) => new Uint8Array(Buffer.from(hex.replace(/\s/g, ''), 'hex'));

/** Real devices' descriptors and reports, with what an outside parser read from them. */
export const hidSamples = (hasSharedData ? readdirSync(sharedData('hid')) : [])
  .filter((file) => file.endsWith('.json'))
  .map((file) => ({ file, ...JSON.parse(readFileSync(sharedData('hid', file), 'utf8')) }));
