/** Writes a project and a settings file of the present formats into tests/fixtures. It never replaces one. */
import { constants, copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { emptyProject } from '../core/project/project.ts';
import { ManualClock } from '../core/time/clock.ts';
import { Engine } from '../main/app/engine.ts';
import { Settings } from '../main/config/settings.ts';
import { FORMAT as SETTINGS_FORMAT } from '../main/config/stored.ts';
import { FORMAT_VERSION } from '../main/store/migrations.ts';
import { createProjectFile } from '../main/store/projectFile.ts';

const fixtures = join(import.meta.dirname, '..', 'tests', 'fixtures', 'formats');
const scratch = mkdtempSync(join(tmpdir(), 'backlot-'));
const project = join(scratch, 'fixture.backlot');
await createProjectFile(project, emptyProject());
const clock = new ManualClock();
const engine = await Engine.start(project, { clock, settings: await Settings.open(scratch) });

let port;
engine.workspace.managerKinds.add({
  kind: 'fixture',
  label: 'Fixture',
  normaliseAddress: () => '',
  start(host) {
    const tracks = [
      { name: 'XYZ', type: 'vector', min: -3, max: 3 },
      { name: 'HPB', type: 'rotation', min: -180, max: 180 },
    ];
    port = host.addDevice({ key: 'wand', name: 'Simulated wand', tracks, enabledAtFirst: true });
    return { close: async () => {} };
  },
});
const manager = await engine.workspace.hub.addManager('fixture', '');
for (const line of [
  'FramesPerSecond 25',
  'LastFrame 50',
  'AddNull Mark',
  'Position 1 2 3',
  'AddCamera Cam',
  'ApplyPreset "Handheld Camera" Cam "Simulated wand"',
  'SetSetting general NewFrameRate 23.976',
  'SetSetting backups Keep 3',
  'RecordTake',
]) {
  await engine.runLine(line);
}
// The position is (t, 1.5, -2t) at 50 Hz, with nothing between 1 and 1.5 s.
for (let step = 0; step <= 100; step++) {
  clock.advanceTo(step / 50);
  port.values.set([step / 50, 1.5, -step / 25]);
  if (step <= 50 || step >= 75) port.publish(clock.now());
}
await engine.run('RemoveManager', [manager.info().name]);
await engine.run('AddManager', ['window']);
await engine.close();

mkdirSync(fixtures, { recursive: true });
for (const [from, name] of [
  [project, `project-${FORMAT_VERSION}.backlot`],
  [join(scratch, 'settings.json'), `settings-${SETTINGS_FORMAT}.json`],
]) {
  const to = join(fixtures, name);
  console.log(existsSync(to) ? `Kept ${name}` : `Wrote ${name}`);
  if (!existsSync(to)) copyFileSync(from, to, constants.COPYFILE_EXCL);
}
rmSync(scratch, { recursive: true });
