import type { Graph } from '../graph/graph.ts';
import { MOTION } from '../project/traits.ts';
import { handheldGraph } from './graphs.ts';
import { PRESET_FORMAT, PRESET_VERSION, presetSchema, type Preset } from './preset.ts';
import { Sketch } from './sketch.ts';

const PHONE = { Device: 'Phone' };

function sliderGraph(track: string): Graph {
  const sketch = new Sketch();
  const slider = sketch.node('Device', [0, 0], {}, PHONE)(track);
  const last = sketch.node('StudioTrait', [0, 300]);
  const value = sketch.node('Logic', [1, 0], { A: slider, B: 0, 'If true': slider, 'If false': last('Value') });
  return sketch.finish('Follows the slider on the phone. Until the phone has sent it, the lens stays as it is.', {
    Value: value(),
  });
}

export function phonePreset(): Preset {
  const graphs = {
    [MOTION]: handheldGraph(PHONE),
    FocalLength: sliderGraph('FocalLength'),
    FocalDistance: sliderGraph('FocusDistance'),
  };
  return presetSchema.parse({
    format: PRESET_FORMAT,
    version: PRESET_VERSION,
    description: 'The camera follows a phone, with its zoom and focus.',
    items: [{ name: 'camera', type: 'camera' }],
    traits: Object.entries(graphs).map(([channel, graph]) => ({ item: 'camera', channel, graph })),
  });
}
