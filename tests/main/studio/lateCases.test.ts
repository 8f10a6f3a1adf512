import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { encodeSegments } from '../../../main/devices/opentrackio/packet.ts';
import { encodePayload } from '../../../main/devices/opentrackio/payload.ts';
import { callStudio, startCli } from '../../support/cli.ts';
import { hasSharedData, scratchFolder, sharedData } from '../../support/files.ts';
import { startStudio } from '../../support/studio.ts';
import { openUdp } from '../../support/udp.ts';

const CAM = 'ItemMotion:Cam';

/** How far X moves from each frame to the next. */
function stepsIn(path) {
  const xs = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => Number(line.trim().split(/\s+/)[1]));
  return xs.slice(1).map((x, index) => x - xs[index]);
}

/** Runs a case's command file on the manual clock, up to its first export. */
async function runCase(name) {
  const studio = await startStudio();
  for (const line of readFileSync(sharedData('cases/takes', name), 'utf8').split('\n')) {
    const [command, first, second] = line.split(' ');
    if (command === 'Export') return { studio, ...(await studio.run('Export', join(studio.folder, first))) };
    if (command === 'Wait') studio.clock.advance(Number(first));
    else if (command === 'AddManager') await studio.run(command, first, sharedData('cases/takes', second));
    else await studio.type(line);
  }
}

test.skipIf(!hasSharedData).each([
  ['late-stamped.txt', 20],
  ['fill-after-late-packets.txt', 24],
])('the dolly of %s comes out at an even metre a second', async (name, rate) => {
  const { studio, path } = await runCase(name);
  const steps = stepsIn(path).slice(1, -1);
  expect(steps.length).toBeGreaterThan(50);
  for (const step of steps) expect(Math.abs(step - 1 / rate)).toBeLessThan(0.001);
  expect(await studio.run('ListTakes', CAM)).toMatchObject([{ gaps: [] }]);
  expect(await studio.run('FillTakeGaps', CAM)).toBe(1);
});

test.skipIf(process.platform === 'win32')(
  'an engine that is stopped for two seconds in mid-take still records an even dolly',
  async () => {
    const folder = scratchFolder();
    const engine = await startCli(['serve', join(folder, 'shot.backlot'), '--config-dir', folder]);
    onTestFinished(engine.kill);
    const run = (...call) => callStudio(engine.firstLine, ...call);
    const [sender, probe] = [await openUdp(), await openUdp()];
    await probe.close();
    await run('AddManager', 'opentrackio', String(probe.port));

    // 0.1 m/s, every 25 ms on the sender's own clock, however late its timer is.
    const begun = performance.now();
    let sent = 0;
    const timer = setInterval(() => {
      for (; sent * 25 <= performance.now() - begun; sent++) {
        const sampleTimestamp = { seconds: Math.floor(sent / 40), nanoseconds: (sent % 40) * 25e6 };
        const transforms = [{ translation: { x: sent / 400, y: 0, z: 0 }, rotation: { pan: 0, tilt: 0, roll: 0 } }];
        const [bytes] = encodeSegments(encodePayload({ timing: { sampleTimestamp }, transforms }, 1), 1, sent);
        sender.socket.send(bytes, probe.port, '127.0.0.1');
      }
    }, 1);
    onTestFinished(() => clearInterval(timer));
    const sentMore = (count) => ((until) => expect.poll(() => sent).toBeGreaterThan(until))(sent + count);
    const tracker = async () => (await run('ListDevices')).find(({ name }) => name === 'OpenTrackIO1');

    await run('RunLines', 'AddCamera Cam\nAddTrait Cam Motion\nFramesPerSecond 20\nLastFrame 2000');
    await expect.poll(tracker).toMatchObject({ stamps: 'used' });
    await run('LinkTrack', 'OpenTrackIO1', 'XYZ', CAM, 'Position');
    await run('RecordTake');
    await sentMore(10);
    process.kill(engine.pid, 'SIGSTOP');
    await sentMore(80);
    process.kill(engine.pid, 'SIGCONT');
    await sentMore(20);
    await run('Pause');
    const { path } = await run('ExportWith', join(folder, 'dolly.chan'), { range: 'take' });
    // A busy machine may hold up the samples at either end beyond the export.
    const steps = stepsIn(path).slice(4, 50);
    expect(steps).toHaveLength(46);
    for (const step of steps) expect(Math.abs(step - 0.005)).toBeLessThan(0.001);
  },
);
