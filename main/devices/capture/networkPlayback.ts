import { setImmediate as breathe } from 'node:timers/promises';
import { messageOf, UserError } from '../../../core/base/errors.ts';
import type { Registry } from '../../../core/base/registry.ts';
import { parseProperty, withDefaults, type PropertyValue } from '../../../core/syntax/properties.ts';
import type { ManagerKind } from '../kit/driver.ts';
import type { CapturedPacket, Playback } from './playback.ts';

/** Characters read between turns of the event loop, so that live devices are not kept waiting. */
const STRIDE = 2 ** 17;
const MAX_LINE_LENGTH = 2 ** 18;

/** Throws a `UserError` that gives the line. A last line that a crash cut short is left out. */
export async function networkPlayback(text: string, path: string, kinds: Registry<ManagerKind>): Promise<Playback> {
  const packets: CapturedPacket[] = [];
  const lines = text.split('\n');
  let kind: ManagerKind | undefined;
  let options: Record<string, PropertyValue> = {};
  let sender = '127.0.0.1';
  let read = 0;
  for (const [index, untrimmed] of lines.entries()) {
    if ((read += untrimmed.length + 1) > STRIDE) read = await breathe(0);
    const line = untrimmed.trim();
    if (line === '' || line.startsWith('#')) continue;
    const [tag, rest] = [line.slice(0, 2).toUpperCase(), line.slice(2).trim()];
    try {
      if (line.length > MAX_LINE_LENGTH) throw new UserError('It is longer than any packet.');
      if (!kind) kind = readKind(tag, rest, kinds);
      else if (tag === 'O:') options = readOptions(rest, kind);
      else if (tag === 'S:') sender = rest;
      else if (tag === 'E:') packets.push(readPacket(rest, sender, packets.at(-1)?.seconds ?? 0));
      else throw new UserError('It should start with O:, S:, E: or #.');
    } catch (error) {
      if (index === lines.length - 1 && packets.length > 0) break;
      throw new UserError(`${path}, line ${index + 1}: ${messageOf(error)}`);
    }
  }
  const { replay, options: specs = [] } = kind ?? {};
  if (!replay) throw new UserError(`${path} is empty.`);
  return { packets, open: (host) => replay({ ...host, options: withDefaults(specs, options) }) };
}

function readKind(tag: string, name: string, kinds: Registry<ManagerKind>): ManagerKind {
  if (tag !== 'K:') throw new UserError('A capture starts with its kind, such as "K: intersense".');
  const kind = kinds.get(name.slice(0, 60));
  if (!kind.replay) throw new UserError(`"${kind.kind}" has no network captures.`);
  return kind;
}

function readOptions(json: string, kind: ManagerKind): Record<string, PropertyValue> {
  let stored: Record<string, PropertyValue>;
  try {
    stored = { ...(JSON.parse(json) as Record<string, PropertyValue>) };
  } catch {
    throw new UserError('The options are not JSON.');
  }
  const options = withDefaults(kind.options ?? [], stored);
  for (const spec of kind.options ?? []) {
    options[spec.name] = parseProperty(spec, String(options[spec.name]));
    kind.checkOption?.(spec.name, options[spec.name]);
  }
  return options;
}

function readPacket(text: string, sender: string, earliest: number): CapturedPacket {
  const head = /^(\d{1,9}(?:\.\d+)?)\s+(\d{1,5})(?:\s|$)/.exec(text);
  if (!head) throw new UserError('A packet is its seconds, its length and its bytes.');
  const hex = text.slice(head[0].length).replace(/\s+/g, '');
  if (/[^\da-f]/i.test(hex) || hex.length % 2) throw new UserError('Each byte is two hexadecimal digits.');
  const bytes = Buffer.from(hex, 'hex');
  if (bytes.length !== Number(head[2])) throw new UserError(`It announces ${head[2]} bytes and has ${bytes.length}.`);
  const seconds = Number(head[1]);
  if (seconds < earliest) throw new UserError('Its time is before that of the packet above it.');
  return { seconds, bytes, sender };
}
