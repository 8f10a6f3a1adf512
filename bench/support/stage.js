// A large stage with a live camera, and large files to import.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seeded, times } from './numbers.js';

export const PROP = 'Prop';

/** Adds so many nulls. */
export async function addProps({ run }, count) {
  await run('AddNull', PROP);
  for (let left = count - 1; left > 0; left -= 1000) await run('Clone', Math.min(left, 1000), PROP);
  await run('SelectItem', PROP);
}

/** Makes a simulated FreeD tracker drive a camera. */
export async function goLive({ run }, camera) {
  await run('ApplyPreset', 'Handheld Camera', camera, await run('AddSimulator', 'freed'));
}

/** A chain of 60 joints over 7,500 frames: 10 MB, and 1.4 million keys. */
export function writeMotionCapture(folder) {
  const [joints, frames] = [60, 7500];
  const random = seeded(1);
  const turns = 'Zrotation Xrotation Yrotation';
  const lines = [
    `HIERARCHY\nROOT Hips\n{\nOFFSET 0 0 0\nCHANNELS 6 Xposition Yposition Zposition ${turns}`,
    ...times(joints - 1, (joint) => `JOINT Joint${joint}\n{\nOFFSET 0 5 0\nCHANNELS 3 ${turns}`),
    'End Site\n{\nOFFSET 0 5 0\n}',
    ...times(joints, () => '}'),
    `MOTION\nFrames: ${frames}\nFrame Time: 0.0083333`,
    ...times(frames, () => times(3 + 3 * joints, () => (60 * random() - 30).toFixed(3)).join(' ')),
  ];
  const path = join(folder, 'Dance.bvh');
  writeFileSync(path, `${lines.join('\n')}\n`);
  return path;
}

/** An OBJ file of so many objects, each a triangle of its own. */
export function writeSet(folder, objects) {
  const object = (n) => `o Piece${n}\nv ${n} 0 0\nv ${n + 1} 0 0\nv ${n} 1 0\nf -3 -2 -1\n`;
  const path = join(folder, 'Set.obj');
  writeFileSync(path, times(objects, object).join(''));
  return path;
}
