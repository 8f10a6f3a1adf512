/** The three ways in which scenes have stored keys. */
import { DEGREES } from '../../../core/math/scalar.ts';
import { BEHAVIOURS, scaleEnvelope, type Envelope, type Key } from '../../../core/scene/keys.ts';
import type { ImportedItem } from '../kit/importer.ts';
import { firstWord, type Lines } from './lines.ts';

/** By LightWave's code. Its 1D Bezier is a Hermite span. */
const SPANS = ['smooth', 'hermite', 'hermite', 'linear', 'stepped', 'bezier'] as const;

export interface KeySource {
  lines: Lines;
  version: number;
  fps: number;
  note(text: string): void;
}

function keyOf(lines: Lines, fields: number[]): Key {
  const [value, time, type = 0, p1 = 0, p2 = 0, p3 = 0, p4 = 0, p5 = 0] = fields;
  const span = SPANS.at(type);
  if (!span || type < 0) throw lines.fault(`${type} is not a type of span`);
  if (span === 'hermite') return { time, value, span, tangents: [p4, p5] };
  if (span === 'bezier') return { time, value, span, handles: [p1, p2, p3, p4] };
  return span === 'smooth' && (p1 || p2 || p3) ? { time, value, span, tcb: [p1, p2, p3] } : { time, value, span };
}

function behaviourOf(lines: Lines, code: number): Envelope['after'] {
  if (!(code in BEHAVIOURS)) throw lines.fault(`${code} is not a behaviour`);
  return BEHAVIOURS[code];
}

/** Puts keys in rising time. Of two at one time the later counts. */
function inOrder(keys: Key[]): Key[] {
  return keys.sort((a, b) => a.time - b.time).filter((key, index) => key.time !== keys[index + 1]?.time);
}

/** An `{ Envelope` block, or version 2's bare list of keys. */
function readEnvelope({ lines, note }: KeySource): Envelope {
  const inBlock = lines.take('{') !== undefined;
  const keys = Array.from({ length: lines.count() }, () =>
    keyOf(lines, lines.numbers(lines.take('Key') ?? lines.next(), 2)),
  );
  const [before, after] = lines.numbers(lines.take('Behaviors') ?? '1 1', 2).map((code) => behaviourOf(lines, code));
  while (inBlock && lines.take('}') === undefined) {
    const [word] = firstWord(lines.next());
    if (word === 'Key') throw lines.fault('the envelope has more keys than it declares');
    if (word === '{') lines.skipBlock();
    if (word === 'Plugin') lines.skipPlugin();
    if (word === '{' || word === 'Plugin') note('A channel modifier was left out; its keys are kept.');
  }
  return { keys: inOrder(keys), before, after };
}

/** Version 1: each key is a line of every channel's value, then a line of frame, linear flag and TCB. */
function readTable({ lines, fps, note }: KeySource): Envelope[] {
  const width = lines.count();
  const rows = Array.from({ length: lines.count() }, () => {
    const values = lines.numbers(lines.next(), width);
    const [frame, linear, ...tcb] = lines.numbers(lines.next());
    return { values, shape: [frame / fps, linear ? 3 : 0, ...tcb] };
  });
  if (Number(lines.take('FrameOffset') ?? 0) !== 0) note("A motion's frame offset was left out.");
  const after = behaviourOf(lines, lines.numbers(lines.take('EndBehavior') ?? '1')[0]);
  return Array.from({ length: width }, (_, channel) => ({
    keys: inOrder(rows.map(({ values, shape }) => keyOf(lines, [values[channel], ...shape]))),
    before: 'constant',
    after,
  }));
}

/** What follows a motion keyword, by channel number, with angles in degrees. */
export function readMotion(source: KeySource): Map<number, Envelope> {
  const { lines, version } = source;
  const declared = lines.take('NumChannels');
  if (version === 1 && declared === undefined) return new Map(readTable(source).entries());
  return new Map(
    Array.from({ length: lines.count(declared) }, (_, index) => {
      const [channel] = lines.numbers(lines.take('Channel') ?? String(index));
      const envelope = readEnvelope(source);
      return [channel, channel >= 3 && channel < 6 ? scaleEnvelope(envelope, DEGREES) : envelope];
    }),
  );
}

/** What follows `Keyword (envelope)`: one envelope for each of the keyword's values. */
export function readAnimated(source: KeySource, count: number): Envelope[] {
  if (source.version === 1 && !source.lines.peek().startsWith('{')) return readTable(source);
  const envelopes = [readEnvelope(source)];
  while (envelopes.length < count && /^\{\s+Envelope$/.test(source.lines.peek())) envelopes.push(readEnvelope(source));
  return envelopes;
}

/** LightWave gives every channel a key. One that never changes becomes a plain value. */
export function setChannel(item: ImportedItem, channel: string, envelope: Envelope): void {
  const { keys, before, after } = envelope;
  if (keys.length === 0) return;
  const { value } = keys[0];
  (item.values ??= {})[channel] = value;
  const level = (key: Key): boolean =>
    key.value === value && !key.tangents?.some(Boolean) && !key.handles?.[1] && !key.handles?.[3];
  const resets = value !== 0 && (before === 'reset' || after === 'reset');
  if (keys.length > 1 && (resets || !keys.every(level))) (item.envelopes ??= {})[channel] = envelope;
}
