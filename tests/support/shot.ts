import { addItem } from '../../core/project/build.ts';
import { emptyProject } from '../../core/project/project.ts';
import { Stage } from '../../core/scene/stage.ts';
import { sampleShot } from '../../main/interchange/kit/shot.ts';

const ramp = (from, to) => ({
  keys: [
    { time: -1, value: from, span: 'linear' },
    { time: 2, value: to, span: 'linear' },
  ],
  before: 'linear',
  after: 'linear',
});

/**
 * A shot for exporters: a zooming camera that turns through 180° under a moving, turning dolly, and a spotlight that
 * changes. Every channel runs straight from its first value at -1 s to its second at 2 s.
 */
export function dollyShot({ names = ['Dolly', 'Cam', 'Key'], first = 0, last = 24, step = 1, ...options } = {}) {
  const project = emptyProject();
  const add = (type, name, fields, ramps) =>
    addItem(project, type, name, {
      ...fields,
      envelopes: Object.fromEntries(Object.entries(ramps).map(([channel, ends]) => [channel, ramp(...ends)])),
    });
  const dolly = add('null', names[0], {}, { 'Position.X': [-3, 3], 'Position.Z': [-8, -2], 'Rotation.H': [-20, 40] });
  const camera = add(
    'camera',
    names[1],
    { parent: dolly.id },
    {
      ...{ 'Position.Y': [1, 2.5], 'Rotation.H': [120, 270], 'Rotation.P': [-30, 60], 'Rotation.B': [15, -30] },
      ...{ ZoomFactor: [2, 8], FocalDistance: [2, 11] },
    },
  );
  const light = add(
    'light',
    names[2],
    { properties: { Kind: 'spot' } },
    {
      ...{
        'Position.Y': [4, 7],
        'Rotation.P': [30, 60],
        Intensity: [0.5, 2],
        'Color.G': [0.2, 0.8],
        ConeAngle: [20, 50],
      },
    },
  );
  const items = [dolly, camera, light];
  return sampleShot({
    ...{
      name: 'Take 1',
      frameRate: { numerator: 24, denominator: 1 },
      metresPerUnit: 1,
      worldSpace: false,
      ...options,
    },
    frames: Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, index) => first + index * step),
    stage: new Stage(items),
    items,
    progress() {},
  });
}
