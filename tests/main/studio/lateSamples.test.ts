import { describe, expect, test } from 'vitest';
import { readRecording } from '../../../core/take/takeReader.ts';
import { CAM, motion, shoot, StallingClock } from '../../support/badDay.ts';
import { closeTo, startStudio } from '../../support/studio.ts';

const wire = (trait, ...wires) => wires.map((words) => `Connect ${trait} ${words}`).join('\n');
const DIRECT = `AddTrait Cam Motion\nLinkTrack Hand XYZ ${CAM} Position`;
const through = (type, input) =>
  `${DIRECT}\nAddNode ${CAM} ${type}\n${wire(CAM, `Device1 XYZ ${type}1 ${input}`, `${type}1 Result Target Position`)}`;
const LEADER =
  'AddNull Base\nAddNull Lead\nParentItem Base Lead\nAddTrait Lead Motion\nLinkTrack Hand XYZ ItemMotion:Lead Position';
const FOLLOWER = `${LEADER}\nAddTrait Cam Motion\nAddNode ${CAM} ItemInfo\nSetNodeOption ${CAM} ItemInfo1 Item Lead
  AddNode ${CAM} VectorSpring\n${wire(CAM, 'ItemInfo1 Position VectorSpring1 Value', 'VectorSpring1 Result Target Position')}`;

const GRAPHS = {
  'a plain wire': DIRECT,
  'a camera rig': 'ApplyPreset "Handheld Camera" Cam Hand',
  'a spring': through('VectorSpring', 'Value'),
  'an integrator': through('VectorIntegrate', 'Speed'),
  'a button that is let go when the device falls silent': `${through('VectorIntegrate', 'Speed')}\n${wire(CAM, 'Device1 Button VectorIntegrate1 Speed')}`,
  'a sum of two devices': `${through('VectorAdd', 'A')}\nConnectTrack ${CAM} Other XYZ VectorAdd1 B`,
  'a graph that follows another trait': FOLLOWER,
  'a graph that follows a trait that is not recorded': `${FOLLOWER}\nSetTrait ItemMotion:Lead rec off`,
};

const hold = (from, seconds, kind = 'hold') => ({ kind, from, seconds });

/** An eight-second take that starts two seconds in. */
async function record(
  graph,
  { troubles = [], stalls = [], stamped = true, rests = false, steps = [[2, 'RecordTake']] } = {},
) {
  const devices = [
    { name: 'Hand', rate: 60, stamped, rests, troubles },
    { name: 'Other', rate: 25, phase: 0.0117, stamped: true },
  ];
  const studio = await shoot({ setUp: `LastFrame 192\n${graph}`, devices, steps, stalls, until: 16 });
  const takes = await studio.run('ListTakes', CAM);
  const { session } = studio.engine.workspace;
  const { id } = Object.values(session.project.items).find(({ name }) => name === 'Cam');
  const paths = takes.map(({ number }) => {
    const stage = session.stageWith(takeOf(studio, number));
    return Array.from({ length: 193 }, (_, frame) => [...stage.values(id, frame / 24).subarray(0, 3)]);
  });
  return { studio, takes, paths };
}

function takeOf({ engine }, number) {
  const { takes, traits, items } = engine.workspace.session.project;
  return Object.values(takes).find((take) => take.number === number && items[traits[take.trait].item].name === 'Cam');
}

function bitsOf(studio, number) {
  const { rows, count } = readRecording(studio.engine.workspace.session.store, takeOf(studio, number).recording, 9);
  return Buffer.from(rows.buffer, 0, count * 80).toString('base64');
}

const millimetres = (a, b) =>
  1000 * Math.max(...a.map((point, frame) => Math.hypot(...point.map((part, axis) => part - b[frame][axis]))));

const calmRuns = {};

async function expectUndisturbed(graph, trouble) {
  const key = JSON.stringify([graph, trouble.steps, trouble.stamped]);
  const calm = (calmRuns[key] ??= await record(graph, { ...trouble, troubles: [], stalls: [] }));
  const { studio, takes, paths } = await record(graph, trouble);
  expect(takes.map(({ gaps }) => gaps)).toEqual(calm.takes.map(() => []));
  paths.forEach((path, index) => expect(millimetres(path, calm.paths[index])).toBeLessThan(1));
  return studio;
}

describe.each(Object.keys(GRAPHS))('through %s', (name) => {
  test('holds over the start, the middle and the end leave the take as it would have been, and it solves again to the bit', async () => {
    const troubles = [hold(1.6, 0.7), hold(3.01, 0.04), hold(3.5, 5), hold(9.4, 2.5)];
    const studio = await expectUndisturbed(GRAPHS[name], { troubles });
    const { number } = await studio.run('ResolveTake', CAM);
    expect(bitsOf(studio, number)).toBe(bitsOf(studio, 1));
  });
});

test('the undisturbed take is the motion itself', async () => {
  const { paths } = await record(DIRECT);
  const inner = (path) => path.slice(1, -1);
  expect(millimetres(inner(paths[0]), inner(paths[0].map((_, frame) => motion(2 + frame / 24))))).toBeLessThan(0.1);
});

test.each([
  ['a process that is stopped for five seconds', { stalls: [hold(4, 5)] }],
  ['a process that is stopped over the end', { stalls: [hold(9, 3)] }],
  ['a backlog that drains slowly', { troubles: [hold(4, 1.5, 'congestion')] }],
  ['a hold that is longer than the take', { troubles: [hold(1.5, 10)] }],
  ['a burst with no stamps', { troubles: [hold(3, 0.05), hold(4, 5)], stamped: false }],
  ['a burst of a device that may rest', { troubles: [hold(4, 0.9)], stamped: false, rests: true }],
  ['a slow backlog with no stamps', { troubles: [hold(4, 1.5, 'congestion')], stamped: false }],
  ['a stopped process with no stamps', { stalls: [hold(4, 2)], stamped: false }],
  [
    'a hold over the turn of a loop',
    {
      troubles: [hold(9, 2)],
      steps: [
        [2, 'Record on\nPlayForward'],
        [15, 'Pause'],
      ],
    },
  ],
  ['a hold in a rehearsal that is kept', { troubles: [hold(3.5, 1), hold(8, 3)], steps: [[12, 'KeepLast 8']] }],
  ['a hold that is not over when the rehearsal is kept', { troubles: [hold(11, 3)], steps: [[12, 'KeepLast 8']] }],
  [
    'a hold of a device with a delay',
    {
      troubles: [hold(4, 2)],
      steps: [
        [0.5, 'SetDeviceDelay Hand 0.25'],
        [2, 'RecordTake'],
      ],
    },
  ],
])('%s changes nothing', (_, trouble) => expectUndisturbed(GRAPHS['an integrator'], trouble));

test('edits in mid-take keep their places around a hold', () => {
  const steps = [
    [2, 'RecordTake'],
    [4.51, `SetNodeInput ${CAM} VectorSpring1 Frequency 0.5`],
    [6.51, 'SelectItem Base\nPosition 1 0 0'],
    [7.51, `Recentre ${CAM}`],
  ];
  return expectUndisturbed(FOLLOWER, { troubles: [hold(4, 1)], steps });
});

test('a trait that the graph no longer reads at the end is still run again beside it', () => {
  const steps = [
    [2, 'RecordTake'],
    [7.51, `SetNodeOption ${CAM} ItemInfo1 Item Base`],
  ];
  return expectUndisturbed(FOLLOWER, { troubles: [hold(4, 1)], steps });
});

test('the user is told that the take differs from what was seen', async () => {
  const { studio } = await record(DIRECT, { troubles: [hold(4, 0.7)] });
  expect(studio.engine.workspace.notices.unread).toEqual([
    { level: 'info', text: expect.stringContaining('up to 0.7 s late') },
  ]);
});

test.each([false, true])(
  'a burst whose count does not fit is a gap until a sample is on time (may rest: %s)',
  async (rests) => {
    const { takes } = await record(DIRECT, { troubles: [hold(4, 1), hold(4.3, 0.05, 'loss')], stamped: false, rests });
    expect(takes[0].gaps).toEqual([[expect.closeTo(1.99, 1.7), expect.closeTo(3.012, 1.7)]]);
  },
);

test('a press that waited while the process was stopped is marked, and a device that rested through it is not', async () => {
  const clock = new StallingClock();
  const studio = await startStudio({ clock });
  const tracks = [{ name: 'Key', type: 'button', min: 0, max: 1 }];
  const [pressed, resting] = [await studio.addDevice('Pressed', tracks), await studio.addDevice('Resting', tracks)];
  for (const device of [pressed, resting]) device.send({ Key: 0 });
  await studio.type(`AddCamera Cam\nAddTrait Cam Position.X\nAddTrait Cam Position.Y
    LinkTrack Pressed Key Cam.Position.X Value\nLinkTrack Resting Key Cam.Position.Y Value\nRecordTake`);
  clock.advanceTo(1);
  clock.woke = 3;
  clock.advanceTo(3);
  pressed.send({ Key: 1 });
  clock.advanceTo(4);
  resting.send({ Key: 1 });
  clock.advanceTo(11);
  expect(await studio.run('ListTakes', 'Cam.Position.X')).toMatchObject([{ gaps: [closeTo([1, 3], 2)] }]);
  expect(await studio.run('ListTakes', 'Cam.Position.Y')).toMatchObject([{ gaps: [] }]);
});

test('what the buffers did not keep of a hold is a gap, and the rest is in its place', async () => {
  const { takes, paths } = await record(DIRECT, { troubles: [hold(4, 3), hold(5, 2, 'loss')] });
  expect(takes[0].gaps).toEqual([closeTo([2.9864, 5.0031], 3)]);
  expect(paths[0][60]).toEqual(closeTo(motion(4.5), 3));
});

test('until it is mended a take has its hold marked, so a crash or a cancel leaves no take that only looks clean', async () => {
  const devices = [{ name: 'Hand', rate: 60, stamped: true, troubles: [hold(3, 0.7)] }];
  const studio = await shoot({ setUp: `LastFrame 192\n${DIRECT}`, devices, steps: [[2, 'RecordTake']], until: 5 });
  const marked = [[expect.closeTo(1, 1), expect.closeTo(1.7, 1)]];
  expect(takeOf(studio, 1).gaps).toEqual(marked);

  const { jobs, notices } = studio.engine.workspace;
  const stop = jobs.changed.on(() => jobs.list().forEach(({ id }) => (stop(), void studio.run('CancelJob', id))));
  await studio.run('Pause');
  expect((await studio.run('ListTakes', CAM))[0].gaps).toEqual(marked);
  expect(notices.unread).toEqual([{ level: 'warning', text: expect.stringContaining('stays as it was seen live') }]);
});

test('closing the studio straight after a take waits for its mending', async () => {
  const devices = [{ name: 'Hand', rate: 60, stamped: true, troubles: [hold(3, 0.7)] }];
  const studio = await shoot({ setUp: `LastFrame 192\n${DIRECT}`, devices, steps: [[2, 'RecordTake']], until: 5 });
  const again = await studio.reopen();
  expect(await again.run('ListTakes', CAM)).toMatchObject([{ gaps: [] }]);
  expect((await again.type('PlayTakes on\nGoToFrame 36\nGetItem Cam')).position).toEqual(closeTo(motion(3.5), 3));
});

test('a clock that stood still for two seconds is not taken for a hold', async () => {
  const studio = await startStudio();
  const { port } = await studio.addDevice('Hand');
  await studio.type(`AddCamera Cam\nLastFrame 360\n${DIRECT}\nRecordTake`);
  for (let index = 0; index <= 730; index++) {
    const time = index / 60;
    studio.clock.advanceTo(time);
    port().values[0] = time;
    if (time <= 2 || time >= 4) port().publish(time, time < 4 ? time : time - 1.99);
  }
  expect((await studio.run('ListTakes', CAM))[0].gaps).toEqual([closeTo([2, 4])]);
  for (const frame of [150, 330])
    expect((await studio.type(`PlayTakes on\nGoToFrame ${frame}\nGetItem Cam`)).position[0]).toBeCloseTo(frame / 30, 3);
});

test.each([
  ['within it', hold(12.2, 0.5)],
  ['past its end', hold(12.5, 2)],
])('a punch-in with a hold %s is joined as it was performed', async (_, trouble) => {
  const steps = [
    [2, 'RecordTake'],
    [11, 'PunchIn 24 48'],
  ];
  const studio = await expectUndisturbed(DIRECT, { troubles: [trouble], steps });
  const { number } = await studio.run('ResolveTake', CAM, 3);
  expect(bitsOf(studio, number)).toBe(bitsOf(studio, 3));
});
