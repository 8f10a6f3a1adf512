import { describe, expect, test } from 'vitest';
import { buttonTrack } from '../../../core/devices/tracks.ts';
import { STANDARD_TRACKS } from '../../../core/devices/windowInput.ts';
import { builtInPresets } from '../../../core/presets/builtIn.ts';
import { mainDevice } from '../../../core/presets/devices.ts';
import { knownModel } from '../../../main/devices/hid/spaceMouse/models.ts';
import { GEM_TRACKS } from '../../../main/devices/moveme/gemTracks.ts';
import { startBooth, tap } from '../../support/booth.ts';

const mouse = (product) => knownModel(0x046d, product).buttons.map(buttonTrack);
const long = (track) => [{ [track]: 1 }, 0.7, { [track]: 0 }];
const shifted = (shift, track) => [{ [shift]: 1 }, ...tap(track), { [shift]: 0 }];
const both = [{ Menu: 1 }, { Fit: 1 }, { Menu: 0, Fit: 0 }];
const inLensMode = (track) => [...both, ...tap(track), ...both];

/** The gestures for: record, play, next take, five stars, recentre, a longer lens and a wider one. */
const BOARDS = [
  {
    name: 'Move Controller',
    tracks: GEM_TRACKS,
    gestures: [
      ...['Start', 'Cross', 'Circle'].map(tap),
      long('Cross'),
      ...['Start', 'Circle', 'Cross'].map((track) => shifted('Select', track)),
    ],
  },
  {
    name: 'SpaceExplorer',
    tracks: mouse(0xc627),
    gestures: ['1', '2', 'Right', 'Top', 'Fit', 'Plus', 'Minus'].map(tap),
  },
  {
    name: 'Two-Button 3D Mouse',
    tracks: mouse(0xc626),
    gestures: [
      ...['Menu', 'Fit'].map(tap),
      [...tap('Fit'), ...tap('Fit')],
      ...['Fit', 'Menu'].map(long),
      ...['Fit', 'Menu'].map(inLensMode),
    ],
  },
  {
    name: 'Gamepad',
    tracks: STANDARD_TRACKS,
    gestures: [...['Start', 'Cross', 'Right'].map(tap), shifted('L1', 'Up'), ...['Select', 'Up', 'Down'].map(tap)],
  },
];

describe.each(BOARDS)('$name', ({ name, tracks, gestures }) => {
  test('runs a shoot, with no track that a built-in preset reads', async () => {
    const { play, run, type, rows, addDevice } = await startBooth({ tracks });
    await addDevice('Rig');
    await type('AddCamera Cam\nFocalLength 35\nAddTrait Cam Motion\nLinkTrack Rig XYZ ItemMotion:Cam Position');
    await run('AddReadyBoard', name);
    const [record, start, next, rate, recentre, longer, wider] = gestures.map((steps) => () => play(...steps, 0.35));
    const lens = async () => (await run('GetItem', 'Cam')).channels.FocalLength;

    for (let press = 0; press < 4; press++) expect(await record()).toEqual(['RecordTake']);
    expect(await next()).toEqual(['NextPass']);
    expect(await rate()).toEqual(['RatePass 5']);
    expect(await run('ListPasses')).toMatchObject([{ rating: 5 }, { rating: 0 }]);
    expect(await recentre()).toEqual(['Recentre']);
    expect(await longer()).toEqual(['StepLens longer']);
    expect(await lens()).toBeCloseTo(40);
    expect(await wider()).toEqual(['StepLens wider']);
    expect(await lens()).toBeCloseTo(35);
    expect(await start()).toEqual(['TogglePlay']);
    expect((await run('GetStudio')).playing).toBe(true);

    const controls = await rows(name);
    expect(controls.flatMap(({ error, problem, conflicts }) => error ?? problem ?? conflicts)).toEqual([]);
    const taken = builtInPresets.flatMap(({ preset }) => mainDevice(preset)?.tracks ?? []).map((track) => track.name);
    expect(taken).toContain('Triangle');
    expect(controls.filter(({ track }) => taken.includes(track))).toEqual([]);
  });
});

test('StepLens goes to the next prime and stops at the ends', async () => {
  const { type } = await startBooth();
  await expect(type('StepLens longer')).rejects.toThrow('no camera');
  expect(await type('AddCamera Cam\nFocalLength 47\nAddNull Prop\nStepLens longer')).toBe(50);
  expect(await type('StepLens wider 85 24 50')).toBe(24);
  expect(await type('StepLens wider 85 24 50')).toBeCloseTo(24);
});
