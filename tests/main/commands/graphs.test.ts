import { expect, test } from 'vitest';
import { nodeHeight, NODE_WIDTH } from '../../../core/graph/layout.ts';
import { startStudio } from '../../support/studio.ts';

const [A, B] = ['ItemMotion:A', 'ItemMotion:B'];

async function withSpring() {
  const studio = await startStudio();
  const wand = await studio.addDevice('Wand');
  await studio.type(`AddNull A\nAddNull B\nAddTrait A Motion\nAddTrait B Motion\nLive on
    AddNode ${A} Spring 100 50\nSetNodeInput ${A} Spring1 Frequency 1\nSetNodeInput ${A} Spring1 Damping 1`);
  const { inputs, outputs } = (await studio.run('GetGraph', A)).nodes[1];
  await studio.run('ConnectTrack', A, 'wand', 'xyz', 'Spring1', inputs[0].name, 1);
  await studio.run('Connect', A, 'Spring1', outputs[0].name, 'Target', 'Position');
  return { ...studio, wand, x: async () => (await studio.run('GetItem', 'A')).position[0] };
}

test('a spring in mid-flight keeps its place and speed through edits', async () => {
  const { run, wand, clock, x } = await withSpring();
  const stepResponse = (t) => 1 - (1 + 2 * Math.PI * t) * Math.exp(-2 * Math.PI * t);
  wand.send({ XYZ: [0, 0, 0] });
  wand.send({ XYZ: [0, 1, 0] });
  wand.perform(0.2, 60, () => ({}));
  await run('DuplicateNodes', A);
  await run('ConnectTrack', A, 'Wand', 'HPB', 'Target', 'Rotation');
  await run('ArrangeNodes', A);
  wand.perform(0.1, 60, () => ({}));
  expect(await x()).toBeCloseTo(stepResponse(0.3), 6);
  await run('SetNodeInput', A, 'Spring1', 'Frequency', 2);
  expect(await x()).toBeCloseTo(stepResponse(0.3), 6);
  clock.advanceTo(clock.now() + 3);
  expect(await x()).toBeCloseTo(1, 4);
});

test('a fragment is pasted into another trait with new ids and its inner wires, as one step of Undo', async () => {
  const { run } = await withSpring();
  const fragment = await run('CutNodes', A, 'spring1', 'Split1', 'Device1', 'Target');
  expect(await run('GetGraph', A)).toMatchObject({ nodes: [{ id: 'Target' }], wires: [] });
  await run('RemoveManager', 'test-Wand');
  await run('PasteNodes', B, fragment);
  expect(await run('PasteNodes', B, JSON.stringify(fragment), 0, 0)).toEqual(['Spring2', 'Split2', 'Device2']);
  const { nodes, wires } = await run('GetGraph', B);
  expect(wires.slice(2)).toMatchObject([
    { from: 'Device2', output: 'XYZ', to: 'Split2' },
    { from: 'Split2', output: 'Y', to: 'Spring2' },
  ]);
  expect(nodes[4].inputs).toContainEqual(expect.objectContaining({ name: 'Frequency', value: 1 }));
  await run('Undo');
  expect((await run('GetGraph', B)).nodes).toHaveLength(4);
});

const node = (id, type, options = {}) => ({ id, type, x: 0, y: 0, options });
const wire = (from, to) => ({ from, output: 'Result', to, input: 'Value' });

test.each([
  [[node('a', 'Curve'), node('b', 'Curve')], [wire('a', 'b'), wire('b', 'a')], /loop/],
  [[node('a', 'Curve'), node('A', 'Curve')], [], /two nodes/],
  [[node('a', 'Curve')], [wire('a', 'Target')], /does not hold/],
  [[node('a', 'Curve', { Points: 'soft' })], [], /2 to 256 points/],
  [[node('a', 'Target')], [], /no node type/],
  [[node('a', 'StudioTrait', { trait: 'constructor' })], [], /not in this project/],
  [[], [], /fragment must be/],
])('a bad fragment is refused whole: %#', async (nodes, wires, message) => {
  const { run, type } = await startStudio();
  await type('AddNull B\nAddTrait B Motion');
  await expect(run('PasteNodes', B, { nodes, wires })).rejects.toThrow(message);
  expect((await run('GetGraph', B)).nodes).toHaveLength(1);
});

test('arranged wires run to the right, and no nodes overlap', async () => {
  const { run } = await withSpring();
  for (const type of ['CameraRig', 'Comment', 'Curve']) await run('AddNode', A, type);
  await run('ArrangeNodes', A);
  const { nodes, wires } = await run('GetGraph', A);
  const x = (id) => nodes.find((other) => other.id === id).x;
  for (const { from, to } of wires) expect(x(to)).toBeGreaterThan(x(from) + NODE_WIDTH);
  const covers = (a, b) =>
    a !== b && Math.abs(a.x - b.x) < NODE_WIDTH && b.y >= a.y && b.y < a.y + nodeHeight(a, wires);
  expect(nodes.filter((a) => nodes.some((b) => covers(a, b)))).toEqual([]);
});

test('menus follow the devices, and each has a key of its own', async () => {
  const { run, engine } = await withSpring();
  const extra = { name: 'Mine', key: 'M', entries: [{ label: 'Go', category: 'Transport', command: 'PlayForward' }] };
  engine.workspace.graphMenus.add(extra);
  expect(() => engine.workspace.graphMenus.add({ ...extra, key: 'd' })).toThrow(/already/);
  const [, tracks, mine] = await run('ListGraphMenus');
  expect(tracks.entries.map(({ label }) => label)).toEqual(['Device: Wand', 'XYZ', 'HPB', 'Fader', 'Button']);
  expect(mine).toEqual(extra);
});
