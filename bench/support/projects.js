import { join } from 'node:path';
import { emptyProject } from '../../core/project/project.ts';
import { ManualClock } from '../../core/time/clock.ts';
import { Engine } from '../../main/app/engine.ts';
import { Settings } from '../../main/config/settings.ts';
import { createProjectFile } from '../../main/store/projectFile.ts';
import { ProjectStore } from '../../main/store/projectStore.ts';
import { handheld } from './numbers.js';
import { follow } from './studio.js';

export const CAMERA = 'Camera';
export const TRAIT = `ItemMotion:${CAMERA}`;

const TRACKS = [
  { name: 'XYZ', type: 'vector', min: -3, max: 3 },
  { name: 'HPB', type: 'rotation', min: -180, max: 180 },
];

/**
 * Records takes of one hand-held camera into a new project with the real engine, on a clock that does not wait.
 * `preset` gives the camera's graph; without one the tracks are wired straight to it.
 */
export async function recordProject(folder, name, { takes = 1, seconds, rate, preset }) {
  const path = join(folder, `${name}.backlot`);
  await createProjectFile(path, emptyProject());
  const clock = new ManualClock();
  const engine = await Engine.start(path, { clock, settings: await Settings.open(join(folder, `${name} config`)) });
  const run = (command, ...args) => engine.run(command, args);
  try {
    let port;
    const start = (host) => {
      port = host.addDevice({ key: 'tracker', name: 'Tracker', tracks: TRACKS });
      return { close: async () => {} };
    };
    engine.workspace.managerKinds.add({ kind: 'bench', label: 'Simulated', normaliseAddress: () => '', start });
    await run('AddManager', 'bench');
    await run('EnableDevice', 'Tracker', 'on');
    await run('AddCamera', CAMERA);
    await (preset ? run('ApplyPreset', preset, CAMERA, 'Tracker') : follow({ run }, CAMERA, 'Tracker'));
    await run('LastFrame', seconds * (await run('GetStudio')).framesPerSecond);
    await run('OneShot', 'on');
    for (let take = 0; take < takes; take++) {
      const origin = clock.now();
      await Promise.all([run('Record', 'on'), run('PlayForward')]);
      for (let index = 0; index <= seconds * rate + 1; index++) {
        clock.advanceTo(origin + index / rate);
        handheld(port.values, index / rate);
        port.publish(clock.now());
        if (index % rate === 0) await new Promise(setImmediate);
      }
    }
  } finally {
    await engine.close();
  }
  return path;
}

/** The store and contents of a project that no engine has open. */
export async function openProject(closers, path) {
  const opened = await ProjectStore.open(path, new ManualClock());
  closers.add(() => opened.store.close());
  return opened;
}
