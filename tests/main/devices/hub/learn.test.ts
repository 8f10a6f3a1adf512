import { expect, test } from 'vitest';
import { GEM_TRACKS } from '../../../../main/devices/moveme/gemTracks.ts';
import { startStudio } from '../../../support/studio.ts';

const jitter = (t, size) => size * Math.cos(Math.PI * 60 * t);

async function learning(tracks?) {
  const studio = await startStudio();
  const device = await studio.addDevice('Gem', tracks);
  device.send({ HPB: [179, 0, 0] });
  const result = studio.run('LearnTrack', 3);
  await expect.poll(() => studio.engine.workspace.jobs.list()).toHaveLength(1);
  return { ...studio, ...device, result };
}

test('a button beats the movement of reaching for it, and a flickering status', async () => {
  const { perform, result } = await learning(GEM_TRACKS);
  perform(1.5, 60, (t) => ({ XYZ: [t > 0.8 ? 0.5 : 0, 0, 0], Visible: Number(t > 0.4), Cross: Number(t > 1) }));
  expect(await result).toEqual({ device: 'Gem', track: 'Cross', type: 'button', component: 0 });
});

test('a wave gives the position and its axis, not its speed or a heading that wraps', async () => {
  const { perform, result } = await learning(GEM_TRACKS);
  perform(2, 60, (t) => ({
    XYZ: [jitter(t, 0.002), 0.4 * Math.sin(6 * t), 0],
    Velocity: [0, 2.4 * Math.cos(6 * t), 0],
    HPB: [t > 0.5 ? -179 : 179, 0, 0],
  }));
  expect(await result).toMatchObject({ track: 'XYZ', component: 1 });
});

test('a small move of a quiet track beats larger noise', async () => {
  const { perform, result } = await learning();
  perform(2, 60, (t) => ({ XYZ: [jitter(t, 1), 0, 0], Fader: t > 1 ? 0.1 : 0 }));
  expect(await result).toMatchObject({ track: 'Fader', type: 'scalar' });
});

test('values that a device comes back with were not performed', async () => {
  const { perform, port, result } = await learning();
  perform(1, 60, () => ({}));
  port().release();
  perform(2.5, 60, () => ({ Fader: 1, Button: 1 }));
  await expect(result).rejects.toThrow('Nothing was pressed or moved in 3 s');
});

test('it can be cancelled, and needs an enabled device', async () => {
  const { run, engine, result } = await learning();
  await Promise.all([
    expect(result).rejects.toThrow('cancelled'),
    run('CancelJob', engine.workspace.jobs.list()[0].id),
  ]);
  await run('EnableDevice', 'Gem', 'off');
  await expect(run('LearnTrack')).rejects.toThrow('No device is enabled');
});
