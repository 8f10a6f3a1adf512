import { assetUrl } from '../engine/token.ts';

/** Gives an asset's bytes, and tells how far it is, from 0 to 1. It rejects with the cause. */
export type FetchAsset = (id: string, progress: (done: number) => void) => Promise<ArrayBuffer>;

/** A browser refuses requests when thousands wait, and a project may have an asset for each of thousands of models. */
const AT_ONCE = 12;

const waiting: (() => void)[] = [];
let running = 0;

async function read(id: string, progress: (done: number) => void): Promise<ArrayBuffer> {
  const response = await fetch(assetUrl(encodeURIComponent(id)));
  if (!response.ok)
    throw new Error(
      response.status === 404 ? 'the project lacks its geometry' : `the engine answered ${response.status}`,
    );
  const length = Number(response.headers.get('Content-Length'));
  if (!response.body || !(length > 2 ** 20)) return response.arrayBuffer();
  const bytes = new Uint8Array(length);
  const reader = response.body.getReader();
  for (let at = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    bytes.set(next.value, at);
    progress((at += next.value.length) / length);
  }
  return bytes.buffer;
}

export const fetchFromEngine: FetchAsset = async (id, progress) => {
  if (running < AT_ONCE) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await read(id, progress);
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
};
