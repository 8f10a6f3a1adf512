import type { Graph } from '../graph/graph.ts';
import { MOTION } from '../project/traits.ts';
import { facePreset } from './face.ts';
import { dimmerGraph, gamepadGraph, handheldGraph, keyboardGraph, spaceMouseGraph, triggerGraph } from './graphs.ts';
import { phonePreset } from './phone.ts';
import { PRESET_FORMAT, PRESET_VERSION, presetSchema, type Preset } from './preset.ts';

export interface BuiltInPreset {
  name: string;
  preset: Preset;
  /** Completes "Needs …". */
  hardware: string;
  /** The kind of simulator that can stand in. */
  simulator?: string;
}

function single(type: string, channel: string, graph: Graph, description: string): Preset {
  const [items, traits] = [[{ name: type, type }], [{ item: type, channel, graph }]];
  return presetSchema.parse({ format: PRESET_FORMAT, version: PRESET_VERSION, description, items, traits });
}

const MOVE = { hardware: 'a PS Move', simulator: 'moveme' };

export const builtInPresets: readonly BuiltInPreset[] = [
  {
    name: '3D Mouse Camera',
    hardware: 'a 3D mouse',
    preset: single('camera', MOTION, spaceMouseGraph(), 'Push and twist the cap to fly the camera.'),
  },
  {
    name: 'Handheld Camera',
    ...MOVE,
    hardware: 'a tracked PS Move or another tracker',
    preset: single('camera', MOTION, handheldGraph(), 'The camera follows a tracked controller.'),
  },
  { name: 'Phone Camera', hardware: 'a phone', preset: phonePreset() },
  {
    name: 'Trigger Zoom',
    ...MOVE,
    preset: single('camera', 'ZoomFactor', triggerGraph(0.1, 100), 'The trigger zooms in, or out while Move is held.'),
  },
  {
    name: 'Light Dimmer',
    ...MOVE,
    hardware: 'a PS Move or a gamepad',
    preset: single('light', 'Intensity', dimmerGraph(), 'Triangle brightens a light and Square dims it.'),
  },
  {
    name: 'Spot Cone',
    ...MOVE,
    preset: single(
      'light',
      'ConeAngle',
      triggerGraph(1, 90),
      'The trigger widens a spotlight, or narrows it with Move.',
    ),
  },
  {
    name: 'Gamepad Camera',
    hardware: 'a gamepad',
    preset: single('camera', MOTION, gamepadGraph(), 'The sticks move and look; the triggers lower and raise.'),
  },
  {
    name: 'Keyboard Fly Camera',
    hardware: 'the Keyboard device',
    preset: single('camera', MOTION, keyboardGraph(), 'Press Fly in the Viewport, then use WASD and the mouse.'),
  },
  { name: 'Live Link Face', hardware: 'the Live Link Face app', simulator: 'livelinkface', preset: facePreset() },
];
