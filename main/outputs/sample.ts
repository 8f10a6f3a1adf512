import { hpbFromQuat, newQuat } from '../../core/math/rotation.ts';
import { rotationOf, TRANSLATION } from '../../core/math/transform.ts';
import type { Item } from '../../core/scene/item.ts';
import { lensOf } from '../../core/scene/lens.ts';
import type { Session } from '../studio/session.ts';
import type { OutputSample } from './kind.ts';

const turn = newQuat();

/** The item as the Viewport shows it now, whether a device, a take or keys drive it. */
export function sampleItem({ studio }: Session, item: Item): Omit<OutputSample, 'date' | 'rate' | 'timecode'> {
  const time = studio.catchUp();
  const { stage, frame } = studio;
  const world = stage.world(item.id, time);
  const pose = [...world.subarray(TRANSLATION), 0, 0, 0];
  hpbFromQuat(pose, 3, rotationOf(turn, world));
  return {
    name: item.name,
    pose,
    lens: item.type === 'camera' ? lensOf(item, stage.values(item.id, time)) : undefined,
    frame,
    recording: studio.recording.active,
  };
}
