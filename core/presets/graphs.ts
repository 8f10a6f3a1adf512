/** The graphs of the built-in presets. */
import type { Graph } from '../graph/graph.ts';
import { MAX_CHANNEL_VALUE } from '../scene/itemTypes.ts';
import { Sketch, type Output } from './sketch.ts';

const GEM = { Device: 'PS3_Gem0' };

const vector = (node: ReturnType<Sketch['node']>, name = 'Result'): Output => node(name, 'vector');

function poseOf(node: ReturnType<Sketch['node']>): { Position: Output; Rotation: Output } {
  return { Position: node('Position', 'vector'), Rotation: node('Rotation', 'rotation') };
}

export function spaceMouseGraph(): Graph {
  const sketch = new Sketch();
  const mouse = sketch.node('Device', [0, 0], {}, { Device: 'SpaceNavigator' });
  const last = sketch.node('StudioTrait', [1, -200]);
  const move = sketch.node('VectorMultiply', [1, 0], { A: vector(mouse, 'Translation'), B: 2 });
  const turn = sketch.node('VectorMultiply', [1, 160], { A: vector(mouse, 'Rotation'), B: 60 });
  const fly = sketch.node('Fly', [2, 0], { ...poseOf(last), Velocity: vector(move), Turn: vector(turn) });
  return sketch.finish(
    "The cap's deflection is a velocity in the camera's own frame. B sets the top speeds, in m/s and °/s.",
    poseOf(fly),
  );
}

export function handheldGraph(device = GEM): Graph {
  const sketch = new Sketch();
  const gem = sketch.node('Device', [0, 0], {}, device);
  const rig = sketch.node('CameraRig', [1, 0], { Position: vector(gem, 'XYZ'), Rotation: gem('HPB', 'rotation') });
  return sketch.finish(
    'The camera follows the controller. Scale or lock axes in the rig, and wire buttons to Clutch and Recentre.',
    poseOf(rig),
  );
}

export function triggerGraph(min: number, max: number): Graph {
  const sketch = new Sketch();
  const gem = sketch.node('Device', [0, 0], {}, GEM);
  const sign = sketch.node('Logic', [1, 0], { A: gem('Move'), B: 0.5, 'If true': -1, 'If false': 1 });
  const time = sketch.node('Time', [0, 300]);
  const squeeze = sketch.node('Multiply', [1, 240], { A: gem('TPressure'), B: time('Elapsed') });
  const steps = sketch.node('Multiply', [2, 0], { A: sign(), B: squeeze() });
  const factor = sketch.node('Pow', [3, 0], { Base: 2 ** (1 / 255), Exponent: steps() });
  const last = sketch.node('StudioTrait', [3, 160]);
  const next = sketch.node('Multiply', [4, 0], { A: factor(), B: last('Value') });
  const bounded = sketch.node('Clamp', [5, 0], { Value: next(), Min: min, Max: max });
  return sketch.finish(
    'A full squeeze, 255, doubles the value in one second, or halves it while Move is held. Base is the 255th root of 2.',
    { Value: bounded() },
  );
}

export function dimmerGraph(): Graph {
  const sketch = new Sketch();
  const gem = sketch.node('Device', [0, 0], {}, GEM);
  const sign = sketch.node('Subtract', [1, 0], { A: gem('Triangle'), B: gem('Square') });
  const time = sketch.node('Time', [2, 160]);
  const speed = sketch.node('Multiply', [2, 0], { A: sign(), B: 0.5 });
  const step = sketch.node('Multiply', [3, 0], { A: speed(), B: time('Elapsed') });
  const last = sketch.node('StudioTrait', [3, 160]);
  const next = sketch.node('Add', [4, 0], { A: step(), B: last('Value') });
  const bounded = sketch.node('Clamp', [5, 0], { Value: next(), Min: 0, Max: 100 });
  return sketch.finish(
    'Triangle raises the intensity and Square lowers it. B of the first Multiply is the change in a second.',
    {
      Value: bounded(),
    },
  );
}

export function gamepadGraph(): Graph {
  const sketch = new Sketch();
  const pad = sketch.node('Device', [0, 0], {}, { Device: 'Gamepad' });
  const stick = (track: string, y: number): Output => sketch.node('DeadZone', [1, y], { Value: pad(track) })();
  const lift = sketch.node('Subtract', [1, -20], { A: pad('RightTrigger'), B: pad('LeftTrigger') });
  const push = sketch.node('Vector', [2, 0], { X: stick('LeftX', -200), Y: lift(), Z: stick('LeftY', 140) });
  const look = sketch.node('Vector', [2, 320], { X: stick('RightX', 320), Y: stick('RightY', 500) });
  const last = sketch.node('StudioTrait', [3, -200]);
  const move = sketch.node('VectorMultiply', [3, 0], { A: vector(push, 'Vector'), B: 2 });
  const turn = sketch.node('VectorMultiply', [3, 320], { A: vector(look, 'Vector'), B: [60, -60, 0] });
  const inputs = { ...poseOf(last), Velocity: vector(move), Turn: vector(turn) };
  return sketch.finish(
    'The left stick moves, the right stick looks, and the triggers lower and raise. B sets the top speeds, in m/s and °/s.',
    poseOf(sketch.node('Fly', [4, 0], inputs, { Turning: 'Level' })),
  );
}

export function keyboardGraph(): Graph {
  const sketch = new Sketch();
  const keys = sketch.node('Device', [0, 0], {}, { Device: 'Keyboard' });
  const last = sketch.node('StudioTrait', [1, -240]);
  const mouse = sketch.node('VectorChange', [1, -60], { Value: keys('Look', 'rotation') });
  const speed = sketch.node('Switch', [1, 320], { Switch: keys('Fast'), Off: 2, On: 6 });
  const looked = sketch.node('VectorAdd', [2, -60], { A: last('Rotation', 'rotation'), B: vector(mouse) });
  const far = MAX_CHANNEL_VALUE;
  const upright = sketch.node('VectorClamp', [3, -20], {
    Vector: vector(looked),
    Min: [-far, -90, -far],
    Max: [far, 90, far],
  });
  const move = sketch.node('VectorMultiply', [2, 280], { A: vector(keys, 'Translation'), B: speed() });
  const turn = sketch.node('VectorMultiply', [2, 140], { A: vector(keys, 'Rotation'), B: 60 });
  const inputs = { ...poseOf(last), Rotation: vector(upright), Velocity: vector(move), Turn: vector(turn) };
  return sketch.finish(
    'Press Fly in the Viewport. W, A, S, D, Q and E move, faster with Shift. The mouse and the arrow keys look around.',
    poseOf(sketch.node('Fly', [4, 0], inputs, { Turning: 'Level' })),
  );
}
