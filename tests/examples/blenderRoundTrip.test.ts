import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { announce } from '../../main/config/running.ts';
import { startServer } from '../../main/server/server.ts';
import { root } from '../support/files.ts';
import { hasProgram } from '../support/programs.ts';
import { closeTo, startStudio } from '../support/studio.ts';

/** Gives what waits for Blender's next step of a name, after letting it go on from the last. */
function startBlender(folder) {
  const files = [
    join(import.meta.dirname, 'roundTripInBlender.py'),
    '--',
    join(root, 'examples/blender/backlot_live.py'),
    folder,
  ];
  const env = { ...process.env, BLENDER_USER_SCRIPTS: folder, BLENDER_USER_CONFIG: folder };
  const blender = spawn('blender', ['-b', '--factory-startup', '-noaudio', '-P', ...files], { env });
  const closed = once(blender, 'close');
  onTestFinished(async () => void (blender.kill(), await closed));
  const lines = createInterface(blender.stdout)[Symbol.asyncIterator]();
  let errors = '';
  let started = false;
  blender.stderr.on('data', (text) => (errors += text));
  return async (name) => {
    if (started) blender.stdin.write('\n');
    started = true;
    for (let line = await lines.next(); !line.done; line = await lines.next())
      if (line.value.startsWith(`${name} `)) return JSON.parse(line.value.slice(name.length));
    await closed;
    throw new Error(`Blender ended before ${name}: ${errors}`);
  };
}

test.skipIf(!hasProgram('blender'))(
  'a scene goes to Backlot and a take comes back, at 23.976 and in portrait',
  { timeout: 180_000 },
  async () => {
    const { engine, folder, run, type, addDevice } = await startStudio();
    const server = await startServer(engine, 0);
    onTestFinished(() => server.close());
    await announce(join(folder, 'config'), server.url, server.token);
    const step = startBlender(folder);

    const { refusal, fov } = await step('SENT');
    expect(refusal).toContain('Backlot is not running');
    expect(await run('GetStudio')).toMatchObject({ framesPerSecond: 24000 / 1001, firstFrame: 1001, lastFrame: 1011 });
    expect((await type('GoToFrame 1011\nGetItem Cube')).position).toEqual(closeTo([5, 0, 0], 4));
    const { name } = (await run('ListItems')).find((item) => item.type === 'camera');
    const { channels } = await run('GetItem', name);
    expect(channels).toMatchObject({ FocalLength: expect.closeTo(30, 3), FocalDistance: 7, LensFStop: 2 });
    expect((2 * Math.atan(1 / channels.ZoomFactor) * 180) / Math.PI).toBeCloseTo(fov, 3);
    const sent = Object.values(engine.workspace.session.project.items).find((item) => item.name === name);
    expect(sent.properties.ShiftY).toBeCloseTo((0.1 * 1920) / 1080, 5);

    const hand = await addDevice('Hand');
    hand.send({ XYZ: [0, 2, -9], HPB: [90, 0, 0] });
    const trait = `ItemMotion:${name}`;
    await type(`SelectItem ${name}\nParentItem none\nFocalLength 50\nAddTrait ${name} Motion
    LinkTrack Hand XYZ ${trait} Position\nLinkTrack Hand HPB ${trait} Rotation\nRecordTake`);
    hand.perform(0.6, 240, (time) => ({ XYZ: [(time * 24000) / 1001, 2, -9] }));
    expect(await step('GOT')).toEqual({
      rate: expect.closeTo(24000 / 1001, 5),
      poses: [2, 8].map((x) => closeTo([x, -9, 2, 1, 0, 0, 50], 3)),
      lens: ['AUTO', 36, expect.closeTo(0.1), 7, 2],
    });

    await step('AGAIN');
    expect((await run('GetBounds', 'Cube')).max[1]).toBeCloseTo(4);
    expect(await run('ListTakes', trait)).toHaveLength(1);
    expect(
      (await run('ListItems'))
        .filter((item) => item.type !== 'null')
        .map((item) => item.type)
        .sort(),
    ).toEqual(['camera', 'light', 'model']);
  },
);
