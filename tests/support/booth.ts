import { setImmediate } from 'node:timers/promises';
import { buttonTrack } from '../../core/devices/tracks.ts';
import { startStudio } from './studio.ts';

const TRACKS = [
  ...['A', 'B', 'Shift'].map(buttonTrack),
  { name: 'Fader', type: 'scalar', min: 0, max: 1 },
  { name: 'Cap', type: 'vector', min: -1, max: 1, rest: 0 },
];

/** A studio with a device named Pad and an empty board for it. `ran` lists the commands that controls run. */
export async function startBooth({ tracks = TRACKS, declaration = {} } = {}) {
  const studio = await startStudio();
  const { engine, clock } = studio;
  const pad = await studio.addDevice('Pad', tracks, declaration);
  pad.send({});
  await studio.run('AddBoard', 'Board', 'Pad');
  const ran = [];
  const run = engine.run.bind(engine);
  engine.run = (name, args, gesture) => {
    if (gesture?.startsWith('booth')) ran.push([name, ...args].join(' '));
    return run(name, args, gesture);
  };
  /** Lets every action that is not waiting for the clock finish. */
  const settle = async () => {
    for (let seen = -1; seen !== ran.length;) {
      seen = ran.length;
      await setImmediate();
      await engine.workspace.session.store.saved();
      await setImmediate();
    }
  };
  /** Each step is a sample, or seconds to wait. Gives the commands that ran meanwhile. */
  const play = async (...steps) => {
    for (const step of steps) {
      if (typeof step === 'number') clock.advance(step);
      else pad.send(step);
      await settle();
    }
    return ran.splice(0);
  };
  return {
    ...studio,
    pad,
    play,
    add: (track, condition, line, fields = {}, parent = 0) =>
      studio.run('AddControl', 'Board', { track, condition, commands: [line ?? []].flat(), ...fields }, parent),
    rows: async (board = 'Board') => (await studio.run('ListBoards')).find(({ name }) => name === board).controls,
  };
}

export const tap = (track) => [{ [track]: 1 }, 0.05, { [track]: 0 }];
