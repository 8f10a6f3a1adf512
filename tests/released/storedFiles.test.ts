/** Files that released builds wrote, with the steps in scripts/fixtures. */
import { copyFileSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { root, scratchFolder } from '../support/files.ts';
import { closeTo, startStudio } from '../support/studio.ts';
import { PROJECT_FORMAT, SETTINGS_FORMAT } from './sources.ts';

const FIXTURES = join(root, 'tests/fixtures/formats');
const MOTION = 'ItemMotion:Cam';
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** The names of a fixture in formats `first` to the newest that is there. */
function formatsOf(stem, extension, first = 1) {
  const numbers = readdirSync(FIXTURES).map((name) =>
    Number(new RegExp(`^${stem}-(\\d+)\\.`).exec(name)?.[1] ?? first),
  );
  return Array.from(
    { length: Math.max(...numbers) - first + 1 },
    (_, index) => `${stem}-${first + index}.${extension}`,
  );
}

/** A studio that finds the fixture at `place` in its folder. */
function startWith(name, place) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'config/presets'), { recursive: true });
  copyFileSync(join(FIXTURES, name), join(folder, place));
  return startStudio({ folder, reopen: place === 'test.backlot' });
}

/** Cuts a result down to what an older build gave: without later fields, channels or differences of rounding. */
function asFarAs(older, result) {
  if (typeof older === 'number' && typeof result === 'number') return Math.abs(result - older) < 1e-9 ? older : result;
  if (older === null || typeof older !== 'object' || result === null || typeof result !== 'object') return result;
  if (!Array.isArray(older))
    return Object.fromEntries(Object.keys(older).map((key) => [key, asFarAs(older[key], result[key])]));
  const entries = typeof older[0] === 'number' ? result.slice(0, older.length) : result;
  return entries.map((entry, index) => asFarAs(older[index], entry));
}

test('each present format has its fixtures: run node scripts/makeFixtures.js', async () => {
  const { run, type, folder } = await startStudio();
  await type('AddCamera Cam\nAddTrait Cam Motion\nAddBoard Desk');
  const preset = readJson(await run('SaveGraphPreset', MOTION, 'Mine')).version;
  await run('ExportBoard', 'Desk', join(folder, 'board.json'));
  expect(readdirSync(FIXTURES)).toEqual(
    expect.arrayContaining([
      `shoot-${PROJECT_FORMAT}.backlot`,
      `settings-full-${SETTINGS_FORMAT}.json`,
      `settings-exported-${SETTINGS_FORMAT}.json`,
      `preset-graph-${preset}.json`,
      `preset-character-${preset}.json`,
      `board-${readJson(join(folder, 'board.json')).version}.json`,
    ]),
  );
});

describe.each(formatsOf('shoot', 'backlot', 2))('%s', (name) => {
  test('gives the answers of the build that wrote it, also when opened a second time', async () => {
    const answers = readJson(join(FIXTURES, name.replace('backlot', 'answers.json')));
    const expectAnswers = async (studio) => {
      expect(studio.engine.workspace.notices.unread).toEqual([]);
      for (const [line, answer] of answers) expect(asFarAs(answer, await studio.type(line)), line).toEqual(answer);
    };
    const studio = await startWith(name, 'test.backlot');
    await expectAnswers(studio);
    await expectAnswers(await studio.reopen());
  });

  test('keeps its geometry', async () => {
    const { project, store } = (await startWith(name, 'test.backlot')).engine.workspace.session;
    const prop = Object.values(project.items).find((item) => item.name === 'Prop');
    expect(store.asset(prop.properties.Asset).length).toBeGreaterThan(36);
  });

  test('exports each recorded take with the zoom that was recorded beside it', async () => {
    const { run, folder } = await startWith(name, 'test.backlot');
    for (const number of [1, 2, 3]) {
      const path = join(folder, `${number}.csv`);
      await run('ExportWith', path, {
        takes: [{ trait: MOTION, number }],
        items: ['Cam'],
        range: { first: 0, last: 20 },
      });
      const rows = readFileSync(path, 'utf8')
        .trim()
        .split(/\r?\n/)
        .map((row) => row.split(','));
      const last = (column) => Number(rows.at(-1)[rows[0].indexOf(column)]);
      expect([last('Cam.Position.Y'), (2 * last('Cam.FocalLength')) / last('Cam.SensorHeight')]).toEqual(
        closeTo([number, number + 0.8]),
      );
    }
  });

  test('solves a take again from its raw tracks, and knows the graph of one that was', async () => {
    const { type } = await startWith(name, 'test.backlot');
    const x = async (lines) => (await type(`${lines}\nGoToFrame 20\nGetItem Cam`)).position[0];
    expect(await x(`ResolveTake ${MOTION} 1`)).toBeCloseTo(0.8, 9);
    expect(await x(`RestoreTakeGraph ${MOTION} 5\nResolveTake ${MOTION} 1`)).toBeCloseTo(1.6, 9);
  });
});

describe('presets', () => {
  /** Applies the fixture from the user's folder to the camera "Main", and moves the device one metre each way. */
  async function applied(name) {
    const studio = await startWith(name, 'config/presets/Mine.json');
    const { send } = await studio.addDevice('Stick', [
      { name: 'XYZ', type: 'vector', min: -3, max: 3 },
      { name: 'HPB', type: 'rotation', min: -180, max: 180 },
      { name: 'Zoom', type: 'scalar', min: 0, max: 10 },
    ]);
    await studio.type('AddCamera Main\nApplyPreset Mine Main Stick');
    send({});
    send({ XYZ: [1, 1, 1], HPB: [30, 0, 0], Zoom: 2 });
    const listed = (await studio.run('ListPresets')).find((preset) => preset.name === 'Mine');
    expect(await studio.run('GetItem', 'Main')).toMatchObject({
      position: closeTo([2, 1, 2]),
      rotation: closeTo([30, 0, 0]),
    });
    return { listed, run: studio.run };
  }

  test.each(formatsOf('preset-graph', 'json'))('%s drives an item', async (name) => {
    expect((await applied(name)).listed).toMatchObject({ description: 'Twice as far', character: false, error: null });
  });

  test.each(formatsOf('preset-character', 'json'))('%s brings its other items and traits', async (name) => {
    const { listed, run } = await applied(name);
    expect(listed).toMatchObject({ description: 'A camera with a lamp', character: true, error: null });
    expect(await run('ListCharacters')).toMatchObject([
      { name: 'Crew', traits: ['ItemMotion:Main', 'Lamp.Intensity'] },
    ]);
    expect(await run('ListItems')).toMatchObject([{ name: 'Main' }, { name: 'Lamp', type: 'light', parent: 'Main' }]);
    expect(await run('GetItem', 'Lamp')).toMatchObject({ position: [0, 0.2, 0], channels: { Intensity: 2.5 } });
  });
});

/** A script from outside waits for the user's consent. */
const desk = ({ imported }) => ({
  name: 'Desk',
  enabled: true,
  device: 'Gamepad',
  feedback: { start: { color: [1, 0, 0], led: true }, stop: { rumble: 0.3 } },
  controls: [
    { id: 1, parent: null, name: 'Shift', track: 'L1', condition: 'press', latch: true },
    { parent: 1, track: 'Up', condition: 'long', seconds: 1, commands: ['RateTake 5', 'NextTake'], unconfirmed: false },
    { track: 'Start', condition: 'chord', chord: ['Select'], commands: ['RecordTake'], enabled: false },
    {
      device: 'Hand',
      track: 'XYZ',
      component: 1,
      condition: 'threshold',
      threshold: 0.5,
      direction: 'below',
      hysteresis: 0.1,
      script: 'print(value)',
      unconfirmed: imported,
    },
  ],
});

test.each(formatsOf('board', 'json'))('%s is imported with every control', async (name) => {
  const { run } = await startStudio();
  await run('ImportBoard', join(FIXTURES, name));
  expect(await run('ListBoards')).toMatchObject([desk({ imported: true })]);
});

describe('settings', () => {
  async function expectSetUp({ run, type, engine }, origin) {
    expect(engine.workspace.notices.unread).toEqual([]);
    expect(await run('ListBoards')).toMatchObject([desk(origin)]);
    expect(await type('GetSetting general NewLength')).toBe(20);
    expect(await type('GetSetting backups Interval')).toBe(5);
    expect(await type('GetSetting scripts TimeLimit')).toBe(30);
    expect(await type('GetSetting scripts Libraries')).toEqual(['outline']);
    expect(await run('GetViewState', 'shortcuts')).toMatchObject({
      keys: { 'transport.record': 'F9', 'line.Live toggle': 'Mod+L' },
      lines: ['Live toggle'],
    });
    expect(await run('ListOutputs')).toMatchObject([
      {
        kind: 'freed',
        address: expect.stringMatching(/^127\.0\.0\.1:\d+$/),
        item: 'Cam',
        enabled: false,
        options: { Rate: '50', ZoomTable: '0 18, 65535 100' },
      },
    ]);
    expect(await run('ListManagers')).toMatchObject([
      { name: 'moveme@simulated', enabled: false },
      { name: 'freed@simulated', enabled: false, options: { Scale: 2 } },
    ]);
    await type('EnableManager moveme@simulated on');
    const hand = (await run('ListDevices')).find(({ name }) => name === 'Hand');
    const response = (track) => hand.responses.find((entry) => entry.track === track);
    expect(hand).toMatchObject({ enabled: true, delay: 0.04 });
    expect(response('TPressure')).toMatchObject({ deadZone: 0.1 });
    expect(response('XYZ')).toMatchObject({ invert: [false, true, false] });
  }

  test.each(formatsOf('settings-full', 'json'))('%s opens whole', async (name) => {
    const studio = await startWith(name, 'config/settings.json');
    await expectSetUp(studio, { imported: false });
    expect(await studio.run('RunScriptText', "recall('slate')")).toEqual({ scene: 12 });
    expect(await studio.type('FramesPerSecond 29.97\nGetTimecode')).toMatchObject({ dropFrame: false });
  });

  test.each(formatsOf('settings-exported', 'json'))('%s is imported whole', async (name) => {
    const studio = await startStudio();
    const { notes } = await studio.run('ImportSettings', join(FIXTURES, name));
    expect(notes.join()).not.toContain('Passed over');
    await expectSetUp(await studio.reopen(), { imported: true });
  });
});
