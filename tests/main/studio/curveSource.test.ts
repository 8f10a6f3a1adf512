import { expect, test, vi } from 'vitest';
import { heldChunks } from '../../../core/take/chunkSource.ts';
import { Samples } from '../../../core/take/samples.ts';
import { CurveSource } from '../../../main/studio/curveSource.ts';
import { asRecording } from '../../../main/studio/derivedTakes.ts';

test("one sample's spike shows in an hour at every zoom, and the take is read through only once", async () => {
  const samples = new Samples(1);
  for (let row = 0; row <= 3600 * 60; row++) samples.push(row / 60, [row === 2001 * 60 ? 7 : 0]);
  const { chunks, fields } = asRecording(samples);
  const store = heldChunks(chunks);
  const source = new CurveSource(store, fields, 1);
  const spikes = async (...view) =>
    (await source.outlines(...view))[0].max.flatMap((most, column) => (most === 7 ? column : []));
  expect(await spikes(0, 3600, 360)).toEqual([200]);
  const reads = vi.spyOn(store, 'chunksFrom');
  expect(await spikes(1000, 3000, 100)).toEqual([50]);
  expect(await spikes(2000.05, 2002.05, 20)).toEqual([9]);
  expect(reads).toHaveBeenCalledTimes(1);
});
