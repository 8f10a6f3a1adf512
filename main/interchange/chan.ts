import { UserError } from '../../core/errors.ts';
import { hpbFromQuat, hpbNearest, newQuat } from '../../core/math/rotation.ts';
import { rotationOf } from '../../core/math/transform.ts';
import { currentCamera } from '../../core/project/project.ts';
import { lensOf } from '../../core/scene/lens.ts';
import { formatFrameRate, frameToSeconds } from '../../core/time/frameRate.ts';
import type { Exporter } from './exporter.ts';

/** Six decimals: a micrometre, or a millionth of a degree. */
function decimal(value: number): string {
  return (Number(value.toFixed(6)) + 0).toFixed(6);
}

/** Nuke's .chan: a line a frame of `frame tx ty tz rx ry rz`, and `vfov` for a camera. World space, order ZXY. */
export const chanExporter: Exporter = {
  label: 'Nuke channel file',
  extensions: ['chan'],
  write({ project, stage, item = currentCamera(project), frames, progress }) {
    if (!item)
      throw new UserError('A .chan file holds one item, and the project has no camera. Name the item to export.');
    const { frameRate } = project.scene;
    const position = new Float64Array(3);
    const hpb = new Float64Array(3);
    const turn = newQuat();
    const lines = frames.map((frame, index) => {
      const time = frameToSeconds(frame, frameRate);
      stage.position(position, item.id, time);
      (index === 0 ? hpbFromQuat : hpbNearest)(hpb, 0, rotationOf(turn, stage.world(item.id, time)));
      const columns = [position[0], position[1], -position[2], -hpb[1], -hpb[0], hpb[2]];
      if (item.type === 'camera') columns.push(lensOf(item, stage.values(item.id, time)).verticalFov);
      progress(index / frames.length);
      return `${frame}\t${columns.map(decimal).join('\t')}\n`;
    });
    let note = `Import with rotation order ZXY at ${formatFrameRate(frameRate)} fps; units are metres`;
    if (item.type === 'camera') {
      const lens = lensOf(item, stage.values(item.id, frameToSeconds(frames[0], frameRate)));
      note += `, and the aperture is ${Number(lens.sensorWidth.toFixed(3))} × ${Number(lens.sensorHeight.toFixed(3))} mm`;
    }
    return { data: lines.join(''), notes: [`${note}.`] };
  },
};
