import { expect, test } from 'vitest';
import { DeviceClock } from '../../../core/time/deviceClock.ts';
import { closeTo, startStudio } from '../../support/studio.ts';

const CAM = 'ItemMotion:Cam';

function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

const path = (t) => Math.sin(2 * t) + 0.3 * Math.sin(7 * t);

/**
 * Records ten seconds of a 60 Hz device whose clock is an hour off and 100 ppm fast, and whose packets come ±8 ms
 * early or late. Gives the position on every frame.
 */
async function record({ stamps, jitter = 0.008, graph = '' }) {
  const studio = await startStudio();
  const hand = await studio.addDevice('Hand');
  await studio.type(
    `AddCamera Cam\nAddTrait Cam Motion\nLinkTrack Hand XYZ ${CAM} Position\nUseDeviceTime Hand ${stamps}\n${graph}`,
  );
  const random = seeded(8);
  for (let index = 0; index < 60 * 14; index++) {
    const sent = index / 60;
    if (index === 180) {
      studio.clock.advanceTo(3);
      await studio.run('RecordTake');
    }
    studio.clock.advanceTo(sent + 0.008 + jitter * (2 * random() - 1));
    hand.port().values[0] = path(sent);
    hand.port().publish(studio.clock.now(), 3600 + sent * 1.0001);
  }
  const { session } = studio.engine.workspace;
  await session.settled();
  const stage = session.stageWith();
  return (time) => stage.values(session.selection[0], time)[0];
}

/** The root mean square gap between two paths. A steady latency is no error, so the best one is taken out. */
function error(recorded, truth) {
  const times = Array.from({ length: 280 }, (_, frame) => (frame + 10) / 30);
  const values = times.map(recorded);
  const at = (shift) =>
    Math.sqrt(times.reduce((sum, t, index) => sum + (values[index] - truth(t - shift)) ** 2, 0) / times.length);
  return Math.min(...Array.from({ length: 500 }, (_, step) => at(step / 10_000 - 0.02)));
}

test('with ±8 ms of jitter, device stamps leave at most a fifth of the error of arrival stamps', async () => {
  const truth = (t) => path(t + 3);
  const byArrival = error(await record({ stamps: 'off' }), truth);
  expect(byArrival).toBeGreaterThan(0.005);
  expect(error(await record({ stamps: 'on' }), truth)).toBeLessThan(byArrival / 5);
});

test('so they do through a graph that runs on the grid, where samples wait out the jitter', async () => {
  const graph = `AddNode ${CAM} VectorSpring\nSetNodeInput ${CAM} VectorSpring1 Frequency 10
    Connect ${CAM} Device1 XYZ VectorSpring1 Value\nConnect ${CAM} VectorSpring1 Result Target Position`;
  const truth = await record({ stamps: 'off', jitter: 0, graph });
  expect(error(await record({ stamps: 'on', graph }), truth)).toBeLessThan(
    error(await record({ stamps: 'off', graph }), truth) / 5,
  );
});

test('the drift of a clock is measured, and a backlog keeps its true times', () => {
  const clock = new DeviceClock();
  const random = seeded(3);
  for (let index = 0; index < 60 * 120; index++)
    clock.stamp(5 + (index / 60) * (1 - 2e-4), index / 60 + 0.016 * random());
  expect(clock.drift).toBeCloseTo(2e-4, 4);
  expect([0, 0.1, 0.2].map((t) => clock.stamp(5 + (120 + t) * (1 - 2e-4), 120.3))).toEqual(
    closeTo([120, 120.1, 120.2], 3),
  );
});

test.each([
  ['stands still', () => 7],
  ['runs backward', (t) => -t],
  ['runs ten times too fast', (t) => 10 * t],
  ['barely moves', (t) => t / 1000],
  ['is not a number', () => NaN],
])('a clock that %s is not believed', (_, deviceTime) => {
  const clock = new DeviceClock();
  const arrivals = Array.from({ length: 600 }, (_, index) => index / 60);
  expect(arrivals.map((t) => clock.stamp(deviceTime(t), t))).toEqual(arrivals);
});

/** Ten minutes at 60 Hz: the jumps in the stamps, and whether the clock is believed at the end. */
function stampsOf(deviceTime) {
  const clock = new DeviceClock();
  const stamps = Array.from({ length: 36_000 }, (_, index) => clock.stamp(deviceTime(index / 60), index / 60));
  const jumps = stamps.filter((stamp, index) => Math.abs(stamp - stamps[index - 1] - 1 / 60) > 0.005).length;
  return { jumps, trusted: clock.trusted };
}

test.each([0.9, 24 / 25, 0.99, 0.997, 25 / 24])('a clock that runs at %f slips once at most', (speed) => {
  const { jumps, trusted } = stampsOf((t) => speed * t);
  expect(jumps).toBeLessThanOrEqual(1);
  expect(trusted).toBe(false);
});

test('a clock that counts 30 frames for 29.97 is followed, and so is one that slipped once', () => {
  expect(stampsOf((t) => t / 1.001)).toEqual({ jumps: 0, trusted: true });
  expect(stampsOf((t) => (t < 100 ? t : t - 0.01 * Math.min(t - 100, 10))).trusted).toBe(true);
});

test.each([
  [3, [false, true]],
  [15, [false, true, false, true, false, true]],
])('a clock is believed after %i s of congestion, on a network that stalls every two seconds', (seconds, changes) => {
  const clock = new DeviceClock();
  const trust = [];
  for (let index = 0, arrival = 0; index < 60 * 60; index++) {
    const sent = index / 60;
    const congested = sent > 10 && sent < 10 + seconds;
    arrival = Math.max(arrival, sent + (congested ? 0.08 : index % 120 === 119 ? 0.2 : 0));
    clock.stamp(sent, arrival);
    if (trust.at(-1) !== clock.trusted) trust.push(clock.trusted);
  }
  expect(trust).toEqual(changes);
});

test('a backlog of five seconds that takes twenty to drain keeps its true times', () => {
  const clock = new DeviceClock();
  const sent = Array.from({ length: 60 * 40 }, (_, index) => index / 60);
  const stamps = sent.map((time) => clock.stamp(time, time < 2 ? time : Math.max(time, 7 + 0.75 * (time - 2))));
  expect(stamps).toEqual(closeTo(sent, 3));
});

test("a device's delay shifts it on the stage and in the take, and survives a restart", async () => {
  const studio = await startStudio();
  const hand = await studio.addDevice('Hand');
  await studio.type(
    `AddCamera Cam\nLastFrame 30\nAddTrait Cam Motion\nLinkTrack Hand XYZ ${CAM} Position\nSetDeviceDelay Hand 0.25\nRecordTake`,
  );
  hand.perform(1.5, 100, (t) => ({ XYZ: [t, 0, 0] }));
  expect((await studio.run('GetItem', 'Cam')).position).toEqual(closeTo([1.25, 0, 0]));
  expect((await studio.type('PlayTakes on\nGoToFrame 15\nGetItem Cam')).position).toEqual(closeTo([0.25, 0, 0]));
  const again = await studio.reopen();
  await again.addDevice('Hand');
  expect(await again.run('ListDevices')).toMatchObject([{ delay: 0.25, stamps: 'none' }]);
});
