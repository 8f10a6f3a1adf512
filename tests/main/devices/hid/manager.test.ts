import { expect, onTestFinished, test } from 'vitest';
import { buttonTrack } from '../../../../core/devices/tracks.ts';
import { ELAPSED } from '../../../../core/graph/nodeType.ts';
import { createCodec } from '../../../../main/devices/hid/drivers.ts';
import { createHidKind, SCAN_SECONDS } from '../../../../main/devices/hid/manager.ts';
import { FakeNodeHid, settle } from '../../../support/fakeNodeHid.ts';
import { startStudio } from '../../../support/studio.ts';

/** A report is a speed, a button and a sequence number. Feature 5 scales the speed. */
function puckCodec({ name }) {
  let scale = 1;
  let expected = 0;
  return {
    name,
    tracks: [{ name: 'Speed', type: 'vector', min: -1, max: 1, rest: 0 }, buttonTrack('Fit')],
    features: [4, 5].map((id) => ({ id, length: 2 })),
    takeFeature: (report) => (scale = report[1]),
    lost: 0,
    decode([speed, button = 0, sequence = expected], values) {
      this.lost += sequence - expected;
      expected = sequence + 1;
      values.set([speed * scale, 0, 0, button]);
      return true;
    },
    details: () => ({ Battery: '80%' }),
    controls: (write) => ({ setLed: (on) => write(Uint8Array.of(4, Number(on))) }),
  };
}

async function start(prepare, system = {}) {
  const hid = new FakeNodeHid();
  // Registered first, so that it runs after the engine has closed.
  onTestFinished(() => expect(hid.threads).toBe(0));
  const studio = await startStudio();
  const { hub, managerKinds } = studio.engine.workspace;
  const plugged = prepare(hid);
  const kind = createHidKind({ startPort: hid.startPort, createCodec: puckCodec, platform: 'linux', ...system });
  managerKinds.add({ ...kind, kind: 'fake' });
  await studio.run('AddManager', 'fake');
  await settle();
  return {
    ...studio,
    hid,
    hub,
    plugged,
    rows: () => hub.devices().map(({ name, status }) => `${name}: ${status}`),
    values: (name = 'Puck') => [...hub.latest(name).values],
    async scan(seconds = SCAN_SECONDS) {
      await settle();
      studio.clock.advance(seconds);
      await settle();
    },
  };
}

/** The puck's speed, in metres a second, drives a camera. Returns a reader of its X. */
async function fly({ engine, type, run }) {
  engine.workspace.nodeTypes.add({
    type: 'Travel',
    label: 'Travel',
    category: 'Filter',
    help: 'Adds up the speed of the puck.',
    inputs: [],
    outputs: [{ name: 'Place', type: 'vector' }],
    timed: true,
    state: 1,
    build({ outputs: [place], state, feed }) {
      const speed = feed('Puck', 'Speed');
      return (v) => (v[place] = v[state] += speed.values[0] * v[ELAPSED]);
    },
  });
  await type('AddCamera Cam\nAddTrait Cam Motion\nAddNode ItemMotion:Cam Travel');
  await type('Connect ItemMotion:Cam Travel1 Place Target Position');
  return async () => (await run('GetItem', 'Cam')).position[0];
}

test('a silent device has tracks at rest, and stays connected', async () => {
  const { values, rows, scan } = await start((hid) => hid.plug());
  await scan(3600);
  expect(values()).toEqual([0, 0, 0, 0]);
  expect(rows()).toEqual(['Puck: connected']);
});

test('an unplug with the cap deflected and a button held leaves nothing stuck', async () => {
  const rig = await start((hid) => hid.plug());
  const x = await fly(rig);
  rig.plugged.send(2, 1);
  await rig.scan(0.5);
  expect(rig.values()).toEqual([2, 0, 0, 1]);
  rig.plugged.unplug();
  await rig.scan(5);
  expect(rig.values()).toEqual([0, 0, 0, 0]);
  expect(await x()).toBeCloseTo(1, 9);
  expect(rig.rows()).toEqual(['Puck: unplugged']);
  expect(rig.plugged.handles.size).toBe(0);
});

test.each([
  ['the engine was stalled', true],
  ['the engine ran on', false],
])('a backlog moves the camera by time, not by the count of reports, when %s', async (_, stalled) => {
  const rig = await start((hid) => hid.plug());
  const x = await fly(rig);
  const times = [];
  rig.plugged.send(1);
  await settle();
  rig.hub.sampled.on(({ time }) => times.push(time));
  rig.hid.backlog = [];
  for (let count = 1; count <= 100; count++) {
    if (stalled) rig.clock.now = () => count / 100;
    else rig.clock.advanceTo(count / 100);
    rig.plugged.send(1);
  }
  await settle();
  expect(times).toEqual([]);
  rig.hid.deliverBacklog();
  await settle();
  expect(times).toEqual(Array.from({ length: 100 }, (_, index) => (index + 1) / 100));
  expect(await x()).toBeCloseTo(1, 9);
});

test('a cap that was let go during a stall stops the camera at that moment', async () => {
  const rig = await start((hid) => hid.plug());
  const x = await fly(rig);
  rig.plugged.send(1);
  await settle();
  rig.hid.backlog = [];
  rig.clock.now = () => 0.25;
  rig.plugged.send(0);
  await settle();
  rig.clock.now = () => 1;
  rig.hid.deliverBacklog();
  expect(await x()).toBeCloseTo(0.25, 9);
});

test.each(['/dev/hidraw0', '/dev/hidraw7'])('a device comes back under its name at %s', async (path) => {
  const { hid, hub, plugged, scan, rows, values } = await start((hid) => hid.plug());
  await hub.renameDevice(hub.device('Puck'), 'Dolly');
  plugged.unplug();
  const again = hid.plug({ path });
  await scan();
  again.send(3);
  await settle();
  expect(rows()).toEqual(['Dolly: connected']);
  expect(values('Dolly')).toEqual([3, 0, 0, 0]);
});

test.each([
  ['no serials', '', ''],
  ['the same serial', 'A', 'A'],
  ['their own serials', 'A', 'B'],
])('two of a model with %s are two rows, each on its right interface', async (_, ...serials) => {
  const plug = (hid, serialNumber) => {
    hid.plug({ serialNumber, usages: [[0xff00, 1]] });
    const usages = [
      [0xff0a, 1],
      [1, 8],
    ];
    return hid.plug({ serialNumber, interface: 1, usages });
  };
  const { hid, hub, plugged, scan, values } = await start((hid) => serials.map((serial) => plug(hid, serial)));
  plugged[0].unplug();
  await scan();
  const again = plug(hid, serials[0]);
  await scan();
  again.send(1);
  plugged[1].send(2);
  await settle();
  expect(hub.devices().map(({ name }) => values(name)[0])).toEqual([1, 2]);
  expect(hid.nodes.map(({ opened }) => opened)).toEqual([0, 1, 0, 1, 0, 1]);
});

test('a PS Move on Windows is read from its first collection', async () => {
  const move = (col) => ({ vendorId: 0x54c, productId: 0x3d5, path: `hid#pid&03d5&Col0${col}#8`, usages: [[1, 4]] });
  const { plugged, rows } = await start((hid) => [2, 1, 3].map((col) => hid.plug(move(col))));
  expect(plugged.map(({ opened }) => opened)).toEqual([0, 1, 0]);
  expect(rows()).toHaveLength(1);
});

test('keyboards and mice are never opened, and other devices only while enabled', async () => {
  const { hid, plugged, rows, run } = await start((hid) => {
    hid.plug({ productId: 1, usages: [[1, 6]] });
    hid.plug({ productId: 1, interface: 1, usages: [[12, 1]] });
    hid.plug({ productId: 2, usages: [12, 1].map((page) => [page, 2]) });
    return hid.plug({ product: 'Dial', usages: [[12, 1]] });
  });
  expect(rows()).toEqual(['Dial: not enabled']);
  expect(hid.nodes.map(({ opened }) => opened)).toEqual([0, 0, 0, 0]);
  for (const state of ['on', 'off', 'on']) await run('EnableDevice', 'Dial', state);
  await settle();
  expect(plugged.handles.size).toBe(1);
  await run('EnableDevice', 'Dial', 'off');
  await settle();
  expect(plugged.handles.size).toBe(0);
});

test.each([
  ['linux', 'backlot doctor'],
  ['darwin', '3DconnexionHelper'],
])('a refused device on %s says what to do and is tried again', async (platform, remedy) => {
  const { hub, plugged, scan, rows } = await start((hid) => hid.plug({ refused: true }), { platform });
  expect(hub.devices()).toMatchObject([{ status: 'cannot be opened', advice: expect.stringContaining(remedy) }]);
  plugged.refused = false;
  await scan();
  expect(rows()).toEqual(['Puck: connected']);
});

test('a missing library is named, and installing it needs no restart', async () => {
  const { hid, hub, scan, rows } = await start((hid) => {
    hid.loadError = 'libusb-1.0.so.0: cannot open shared object file: No such file or directory';
    hid.plug();
  });
  expect(hub.managers()).toMatchObject([{ level: 'error', advice: expect.stringContaining('libusb-1.0-0') }]);
  hid.loadError = undefined;
  await scan(10);
  expect(rows()).toEqual(['Puck: connected']);
});

test('neither a failed listing nor the error of a listener is an unplug', async () => {
  const { hid, plugged, scan, values } = await start((hid) => hid.plug());
  hid.loadError = 'busy';
  plugged.handles.forEach((handle) => handle.emit('error', new Error('from a listener')));
  await scan();
  plugged.send(1);
  await settle();
  expect(values()).toEqual([1, 0, 0, 0]);
});

test('features, losses, details, controls and traffic reach the device', async () => {
  const { hub, plugged, scan, values } = await start((hid) => hid.plug({ features: { 5: [5, 10] } }));
  const device = hub.device('Puck');
  const packets = [];
  device.declaration.traffic.packets.on(({ bytes }) => packets.push([...bytes]));
  plugged.send(2, 0, 3);
  device.control('setLed', 'light')(true);
  await scan();
  expect(values()).toEqual([20, 0, 0, 0]);
  expect(device.info()).toMatchObject({ lost: 3, details: { Battery: '80%' }, captureExtension: 'hid' });
  expect(plugged.written).toEqual([[4, 1]]);
  expect(packets).toEqual([[2, 0, 3]]);
  expect(device.declaration.traffic.header()).toContain('# F: 2 05 0a');
  expect(() => device.control('rumble', 'rumble')).toThrow('cannot rumble');
  plugged.unplug();
  await settle();
  expect(() => device.control('setLed', 'light')(false)).toThrow('not open');
});

test('a joystick is decoded from the descriptor that the system gives', async () => {
  const descriptor = Buffer.from('05010904a101' + '0509190129081500250175019508' + '8102c0', 'hex');
  const { plugged, hub } = await start((hid) => hid.plug({ descriptor, usages: [[1, 4]] }), { createCodec });
  plugged.send(0b101);
  await settle();
  expect([...hub.latest(hub.devices()[0].name).values]).toEqual([1, 0, 1, 0, 0, 0, 0, 0]);
});

test('a SpaceNavigator lets go when it is unplugged', async () => {
  const { plugged, hub, values } = await start((hid) => hid.plug({ vendorId: 0x46d, productId: 0xc626 }), {
    createCodec,
  });
  const [{ name }] = hub.devices();
  plugged.send(1, 0x5e, 1, 0, 0, 0, 0);
  plugged.send(2, 0, 0, 0, 0, 0, 0);
  plugged.send(3, 1, 0);
  await settle();
  expect(values(name).filter(Boolean)).toEqual([1, 1]);
  plugged.unplug();
  await settle();
  expect(values(name).filter(Boolean)).toEqual([]);
});
