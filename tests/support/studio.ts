import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { trackLayout } from '../../core/devices/tracks.ts';
import { emptyProject } from '../../core/project/project.ts';
import { ManualClock } from '../../core/time/clock.ts';
import { Engine } from '../../main/app/engine.ts';
import { Settings } from '../../main/config/settings.ts';
import { createProjectFile } from '../../main/store/projectFile.ts';
import { scratchFolder } from './files.ts';

export const POSE_TRACKS = [
  { name: 'XYZ', type: 'vector', min: -3, max: 3 },
  { name: 'HPB', type: 'rotation', min: -180, max: 180 },
  { name: 'Fader', type: 'scalar', min: 0, max: 1 },
  { name: 'Button', type: 'button', min: 0, max: 1 },
];

/**
 * A real engine on a real project file, with a manual clock. It is closed after the test, which fails if a timer is
 * left. Give `folder` to reopen what an earlier one left.
 */
export async function startStudio({
  folder = scratchFolder(),
  project = emptyProject(),
  reopen = false,
  remember = false,
  clock = new ManualClock(),
} = {}) {
  const path = join(folder, 'test.backlot');
  if (!reopen) await createProjectFile(path, project);
  const engine = await Engine.start(path, { clock, remember, settings: await Settings.open(join(folder, 'config')) });
  onTestFinished(async () => {
    await engine.close().catch((error) => {
      if (!studio.closeFails) throw error;
    });
    expect(clock.pendingTimers).toBe(0);
  });

  const studio = {
    engine,
    /** Set by a test that makes closing fail. */
    closeFails: false,
    clock,
    folder,
    path,
    run: (name, ...args) => engine.run(name, args),
    /** Runs typed commands, one a line, and gives the last result. */
    async type(lines) {
      let result;
      for (const line of lines.split('\n')) result = await engine.runLine(line);
      return result;
    },
    async reopen() {
      await engine.close();
      return startStudio({ folder, reopen: true });
    },
    /** An enabled device that the test feeds by hand: `send({XYZ: [1, 2, 3]})` delivers a sample now. */
    async addDevice(name, tracks = POSE_TRACKS, declaration = {}) {
      let port;
      engine.workspace.managerKinds.add({
        kind: `test-${name}`,
        label: 'Test',
        normaliseAddress: () => '',
        start(host) {
          port = host.addDevice({ key: 'device', name, tracks, ...declaration });
          return { close: async () => {} };
        },
      });
      await engine.run('AddManager', [`test-${name}`]);
      await engine.run('EnableDevice', [name, 'on']);
      const { offsets } = trackLayout(tracks);
      const send = (values) => {
        for (const [track, value] of Object.entries(values)) {
          port.values.set([value].flat(), offsets[tracks.findIndex((spec) => spec.name === track)]);
        }
        port.publish(clock.now());
      };
      /** Sends `valuesAt(seconds since now)` at a rate, from now to the end inclusive. */
      const perform = (seconds, rate, valuesAt) => {
        const start = clock.now();
        for (let index = 0; index <= Math.round(seconds * rate); index++) {
          clock.advanceTo(start + index / rate);
          send(valuesAt(index / rate));
        }
      };
      return { send, perform, port: () => port };
    },
  };
  return studio;
}

export const closeTo = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
