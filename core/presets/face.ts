import { FACE_SHAPES } from '../devices/faceShapes.ts';
import { MORPH_PREFIX } from '../scene/itemTypes.ts';
import { PRESET_FORMAT, PRESET_VERSION, presetSchema, type Preset } from './preset.ts';
import { Sketch } from './sketch.ts';

/** A trait for each blend shape. A model gets those that it has. */
export function facePreset(): Preset {
  const traits = FACE_SHAPES.map((shape) => {
    const sketch = new Sketch();
    const face = sketch.node('Device', [0, 0], {}, { Device: 'Face' });
    const gain = sketch.node('Multiply', [1, 0], { A: face(shape), B: 1 });
    return {
      item: 'model',
      channel: MORPH_PREFIX + shape,
      graph: sketch.finish('B is the strength.', { Value: gain() }),
    };
  });
  return presetSchema.parse({
    ...{
      format: PRESET_FORMAT,
      version: PRESET_VERSION,
      character: 'Face',
      items: [{ name: 'model', type: 'model' }],
      traits,
    },
    description: "A tracked face drives a model's blend shapes of the same names.",
  });
}
