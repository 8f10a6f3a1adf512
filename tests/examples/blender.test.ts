import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { encodeOscBundle, encodeOscMessage } from '../../main/devices/osc/codec.ts';
import { root, scratchFolder } from '../support/files.ts';
import { hasProgram } from '../support/programs.ts';
import { closeTo, startStudio } from '../support/studio.ts';
import { addListener, openUdp, until } from '../support/udp.ts';

/** Blender with the add-on listening. `result` is there once the camera has followed a packet. */
async function startBlender() {
  const folder = scratchFolder();
  const script = join(import.meta.dirname, 'followInBlender.py');
  const blender = spawn(
    'blender',
    ['-b', '--factory-startup', '-P', script, '--', join(root, 'examples/blender/backlot_live.py')],
    {
      env: { ...process.env, BLENDER_USER_SCRIPTS: folder, BLENDER_USER_CONFIG: folder },
    },
  );
  const closed = once(blender, 'close');
  onTestFinished(async () => {
    blender.kill();
    await closed;
  });
  let output = '';
  for (const stream of [blender.stdout, blender.stderr]) stream.on('data', (text) => (output += text));
  async function printed(word) {
    const line = new RegExp(`^${word} (.*)\\r?\\n`, 'm');
    await vi.waitFor(() => expect(output).toMatch(line), { timeout: 50_000 });
    return JSON.parse(line.exec(output)[1]);
  }
  return { port: await printed('PORT'), result: () => printed('RESULT') };
}

const [[sh, ch], [sp, cp], [sb, cb]] = [40, 25, -70].map((angle) =>
  [Math.sin, Math.cos].map((f) => f((angle * Math.PI) / 180)),
);
/** Columns of Ry(H)·Rx(P)·Rz(B), with Y and Z exchanged. */
const POSE = {
  position: closeTo([1, 3, 2], 4),
  forward: closeTo([sh * cp, ch * cp, -sp], 4),
  up: closeTo([sh * sp * cb - ch * sb, ch * sp * cb + sh * sb, cp * cb], 4),
};

test.skipIf(!hasProgram('blender'))('a Blender camera follows the stream', { timeout: 120_000 }, async () => {
  const { port, result } = await startBlender();
  const { socket } = await openUdp();
  const values = {
    position: [1, 2, 3],
    rotation: [40, 25, -70],
    focal: [35],
    sensor: [32, 18],
    focus: [4],
    fstop: [2],
    frame: [{ type: 'i', value: 17 }],
  };
  const good = encodeOscBundle(Object.entries(values).map(([name, args]) => ({ address: `/backlot/${name}`, args })));
  const bad = [
    Buffer.of(255, 0),
    good.subarray(0, 70),
    encodeOscMessage('/backlot/focal', [NaN]),
    encodeOscMessage('/backlot/focal', ['x']),
  ];
  for (const bytes of [...bad, good]) socket.send(bytes, port, '127.0.0.1');
  expect(await result()).toEqual({
    ...POSE,
    lens: [35, 32, 18, 4, 2],
    frame: 17,
    host: '127.0.0.1',
    refusal: expect.stringContaining('Cannot listen on 127.0.0.1'),
    timers: [true, false],
  });
});

test.skipIf(!hasProgram('blender'))(
  "Blender and the OSC manager both follow the studio's output",
  { timeout: 120_000 },
  async () => {
    const { port, result } = await startBlender();
    const studio = await startStudio();
    const listener = await addListener(studio, 'osc');
    await studio.type(
      'AddCamera Cam\nPosition 1 2 3\nRotation 40 25 -70\nSetChannel ApertureHeight 0.02\nSetChannel ZoomFactor 3.5',
    );
    for (const each of [port, listener.port]) {
      const output = await studio.run('AddOutput', 'osc', `127.0.0.1:${each}`, 'Cam');
      await studio.run('SetOutputOption', output, 'Prefix', '/backlot');
    }
    studio.clock.advance(0.1);
    const { lens, ...followed } = await result();
    expect(followed).toMatchObject(POSE);
    expect([lens[0], lens[2]]).toEqual(closeTo([35, 20], 4));
    const camera = await until(() => studio.engine.workspace.hub.manager(listener.name).devices.get('camera'));
    expect([...camera.values.subarray(0, 11)]).toEqual(
      closeTo([40, 25, -70, 1, 2, 3, 35, lens[3], lens[4], lens[1], 20], 4),
    );
  },
);
