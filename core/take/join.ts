/** Joining what was performed in a punch-in to the take that it was performed over. */
import type { Take } from '../project/project.ts';
import type { PunchStep } from '../project/recipe.ts';
import { TraitChannels } from '../project/traitChannels.ts';
import { ownValue, typeOf, type Item } from '../scene/item.ts';
import { encodeChunk, type Chunk } from './chunk.ts';
import type { ChunkSource } from './chunkSource.ts';
import { SampleCursor } from './sampleCursor.ts';
import { splice } from './splice.ts';

/** Samples, and where they are read from. */
export interface JoinSide extends Pick<Take, 'driven' | 'samples'> {
  recording: number;
  from: ChunkSource;
}

export interface Join {
  item: Item;
  /** The trait's. */
  channel: string;
  step: PunchStep;
  source: JoinSide;
  patch: JoinSide;
  /** Names the result. */
  recording: number;
  keep(chunk: Chunk): void;
}

export type Joined = Pick<Take, 'start' | 'end' | 'samples' | 'driven'> & { recording: number };

/** The names of the inputs that a patch changes. */
export function punchedInputs({ inputs }: TraitChannels, driven: string[], replaced: readonly boolean[]): string[] {
  return inputs
    .filter(({ name, offset, width }) => driven.includes(name) && replaced.slice(offset, offset + width).includes(true))
    .map(({ name }) => name);
}

/** The item's own values and keys for some of a trait's inputs. */
export function ownMotion(item: Item, channels: TraitChannels, inputs: string[]): PunchStep['own'] {
  const own: PunchStep['own'] = { values: {}, envelopes: {} };
  for (const index of channels.itemIndices(channels.maskOf(inputs))) {
    const spec = typeOf(item).channels[index];
    if (item.envelopes[spec.name]) own.envelopes[spec.name] = item.envelopes[spec.name];
    else own.values[spec.name] = ownValue(item, spec, 0);
  }
  return own;
}

function asItWas(item: Item, { values, envelopes }: PunchStep['own']): Item {
  const others = Object.entries(item.envelopes).filter(([channel]) => !(channel in values));
  return { ...item, values: { ...item.values, ...values }, envelopes: { ...Object.fromEntries(others), ...envelopes } };
}

/** Yields how far it is, after each chunk. */
export function* join({ item, channel, step, source, patch, recording, keep }: Join): Generator<number, Joined> {
  const channels = new TraitChannels(asItWas(item, step.own), channel);
  const { inputs } = channels;
  const touched = punchedInputs(channels, patch.driven, step.replaced);
  const replaced = inputs.flatMap(({ name, offset, width }) =>
    step.replaced.slice(offset, offset + width).map((on) => on && touched.includes(name)),
  );
  // An input that the source left to the item, and that is now recorded, takes the item's own values elsewhere.
  const own = channels.maskOf(touched) & ~channels.maskOf(source.driven);
  const asPlayed = (value: Float64Array, time: number): void => channels.readOwn(value, own, time);
  const joined = {
    recording,
    start: Infinity,
    end: 0,
    samples: 0,
    driven: [...new Set([...source.driven, ...touched])],
  };
  for (const block of splice({
    ...{ ...step.range, inputs, replaced },
    source: new SampleCursor(source.from, source.recording, replaced.length, own === 0 ? undefined : asPlayed),
    patch: new SampleCursor(patch.from, patch.recording, replaced.length),
  })) {
    const chunk = encodeChunk(recording, block);
    keep(chunk);
    joined.start = Math.min(joined.start, chunk.start);
    joined.end = chunk.end;
    joined.samples += chunk.samples;
    yield joined.samples / (source.samples + patch.samples);
  }
  return joined;
}
