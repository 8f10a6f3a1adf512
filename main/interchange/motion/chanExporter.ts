import { formatFrameRate } from '../../../core/time/frameRate.ts';
import type { Exporter } from '../kit/exporter.ts';
import { rightHandedAngles, rightHandedPosition, shiftNotes } from '../kit/shot.ts';

/** Six decimals: a micrometre, or a millionth of a degree. */
function decimal(value: number): string {
  return (Number(value.toFixed(6)) + 0).toFixed(6);
}

/** Nuke's .chan: a line a frame of `frame tx ty tz rx ry rz`, and `vfov` for a camera. World space, order ZXY. */
export const chanExporter: Exporter = {
  label: 'Nuke channel file',
  extensions: ['chan'],
  single: true,
  write({ nodes: [node], frames, frameRate, metresPerUnit }) {
    const lines = frames.map((frame, index) => {
      const columns = [...rightHandedPosition(node, index, metresPerUnit), ...rightHandedAngles(node, index)];
      if (node.lens) columns.push(node.lens[index].verticalFov);
      return `${frame}\t${columns.map(decimal).join('\t')}\n`;
    });
    let note = `Import with rotation order ZXY at ${formatFrameRate(frameRate)} fps; units are ${metresPerUnit === 1 ? 'metres' : `${metresPerUnit} m`}`;
    if (node.lens) {
      const [{ sensorWidth, sensorHeight }] = node.lens;
      note += `, and the aperture is ${Number(sensorWidth.toFixed(3))} × ${Number(sensorHeight.toFixed(3))} mm`;
    }
    return { data: lines.join(''), notes: [`${note}.`, ...shiftNotes({ nodes: [node] })] };
  },
};
