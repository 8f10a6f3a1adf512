import { extname, resolve } from 'node:path';
import { UserError } from '../../../core/base/errors.ts';
import type { Registry } from '../../../core/base/registry.ts';
import { readText } from '../../base/files.ts';
import { MAX_CAPTURE_BYTES } from '../kit/captureFormat.ts';
import type { ManagerKind } from '../kit/driver.ts';
import { hidPlayback } from './hidPlayback.ts';
import { networkPlayback } from './networkPlayback.ts';
import type { Playback } from './playback.ts';
import { Player } from './player.ts';

/** Plays captures through the drivers in `kinds`. */
export function replayKind(kinds: Registry<ManagerKind>): ManagerKind {
  return {
    kind: 'replay',
    label: 'Replay a capture',
    address: {
      label: 'Capture file',
      example: 'fault.capture',
      help: 'A file that Capture or hid-recorder wrote. It plays through the same driver, at its own pace.',
      extensions: ['hid', 'capture'],
    },
    options: [{ name: 'Loop', label: 'Loop', default: false, help: 'Starts again at the end.' }],
    normaliseAddress(typed) {
      if (typed.trim() === '') throw new UserError('Give the path of a .hid or .capture file to replay.');
      return resolve(typed.trim());
    },
    checkAddress: async (path) => void (await load(path, kinds)),
    start: (host, path) => new Player(host, load(path, kinds)),
  };
}

async function load(path: string, kinds: Registry<ManagerKind>): Promise<Playback> {
  const text = await readText(path, MAX_CAPTURE_BYTES);
  const isHid = extname(path).toLowerCase() === '.hid';
  const playback = isHid ? hidPlayback(text, path) : await networkPlayback(text, path, kinds);
  if (playback.packets.length === 0) throw new UserError(`${path} holds no packets.`);
  return playback;
}
