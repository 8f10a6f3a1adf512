import { globSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { incoming, outgoing } from '../../../../core/scene/spans.ts';
import { lightwaveSceneImporter } from '../../../../main/interchange/lightwave/sceneImporter.ts';
import { hasSharedData, sharedData } from '../../../support/files.ts';
import { readWith } from '../../../support/importing.ts';
import { closeTo } from '../../../support/studio.ts';
import { form, saved, stageOf, uLayer } from './support.ts';

const read = (text, others = {}) => readWith(lightwaveSceneImporter, saved({ 'Scenes/a.lws': text, ...others }));
const envelope = (...keys) =>
  `{ Envelope\n${keys.length}\n${keys.map((key) => `Key ${key}\n`).join('')}Behaviors 1 1\n}`;
const still = (...values) =>
  `NumChannels ${values.length}\n${values.map((value, at) => `Channel ${at}\n${envelope(`${value} 0 0`)}`).join('\n')}`;

// Captured from LightWave.
test.each([
  [
    '0 0 0',
    [1, 1, 1],
    '0.895759 0.203258 -0.395352 -0.351629 0.868090 -0.350395 0.271981 0.452886 0.849070 0.606567 2.038621 -3.365676',
  ],
  [
    '37 -28 19',
    [0.7, 1.3, 2],
    '0.193751 0.169103 -0.651049 -1.140080 0.596882 -0.184252 0.785585 1.709774 0.677886 0.304991 1.461334 -3.196220',
  ],
])('an item with the pivot rotation %s is where LightWave puts it', async (turn, scale, matrix) => {
  const motion = still(1, 2, -3, 0.31, -0.47, 0.23, ...scale);
  const { scene } = await read(
    `LWSC\n3\nAddNullObject A\nObjectMotion\n${motion}\nPivotPosition 0.2 -0.3 0.4\nPivotRotation ${turn}`,
  );
  expect([...stageOf(scene).world('0', 0)]).toEqual(closeTo(matrix.split(' ').map(Number), 5));
});

const set = `LWSC
8
PreviewFirstFrame -24
PreviewLastFrame 48
FramesPerSecond 23.976
Plugin MasterHandler 1 Rig
AddNullObject 10000009 Hidden
{ Unclosed
EndPlugin
LoadObjectLayer 2 10000007 D:Work/Objects/SET.lwo
ParentItem 10000002
AddBone 40000007
BoneName Hinge
{ Unknown
  AddLight
}
LoadObjectLayer 1 10000002 Objects/gone away.lwo
AddLight 20000000
LightName Café  key
LightType 2
LightConeAngle (envelope)
${envelope('0 0 3', `${Math.PI / 4} 1 3`)}
LightEdgeAngle 7
AddCamera 30000000
AddCamera 30000001
HController 1
PController 1
TargetItem 40000007
UseGlobalResolution 1
GlobalFrameSize 2048 858
CurrentCamera 1
`;
const objects = { 'Objects/set.lwo': form('LWO2', uLayer(0, '', [0, 0, 0]), uLayer(1, 'Door', [1, 2, 3])) };

test('a recent scene: ids, layers, bones, targets, plug-ins and a missing object', async () => {
  const { scene, notes } = await read(set, objects);
  expect(scene).toMatchObject({
    camera: 5,
    frameRate: { numerator: 24000, denominator: 1001 },
    range: { start: -1.001, end: 2.002 },
  });
  expect(scene.items).toMatchObject([
    { name: 'SET:Door', parent: 2, pivot: { position: [1, 2, 3] }, parts: [{}] },
    { name: 'Hinge', type: 'null', parent: 0 },
    { name: 'gone away', type: 'model', source: { path: 'Objects/gone away.lwo', layer: 1 } },
    { name: 'Café  key', properties: { Kind: 'spot' }, values: { EdgeAngle: 7 } },
    { type: 'camera' },
    { target: 1, properties: { FrameWidth: 2048, FrameHeight: 858 } },
  ]);
  expect(scene.items[3].envelopes.ConeAngle.keys[1].value).toBeCloseTo(45);
  expect(notes.join()).toMatch(/plug-in Rig.*gone away.lwo was not found/);
});

test('several missing objects share one note, which says what to do', async () => {
  const { notes } = await read(set, {});
  expect(notes.filter((note) => note.includes('not found'))).toEqual([
    expect.stringMatching(/ and 1 more were not found.*Relink/),
  ]);
});

test.each([
  ['UTF-16', Buffer.from(`\uFEFF${set}`, 'utf16le')],
  ['a code page and CRLF', Buffer.from(set.replaceAll('\n', ' \r\n'), 'latin1')],
])('%s reads the same', async (_, bytes) => expect(await read(bytes, objects)).toEqual(await read(set, objects)));

test('version 1 counts frames, degrees and objects from 1, and does not declare its camera', async () => {
  const { scene } = await read(
    'LWSC\n1\nFramesPerSecond 25\nAddNullObject A\nAddLight\nLightColor 255 51 0\nLgtIntensity (envelope)\n1\n2\n0\n0 0 0 0 0\n1\n50 0 1 0 0\nEndBehavior 2\n' +
      'CameraMotion (unnamed)\n9\n2\n0 0 0 0 0 0 0 0 0\n0 0 0 0 0\n4 0 0 90 0 0 0 0 0\n50 1 0 0 0\nEndBehavior 1\nParentObject 1',
  );
  expect(scene.items[1]).toMatchObject({
    values: { 'Color.G': 0.2 },
    envelopes: { Intensity: { after: 'repeat', keys: [{}, { time: 2, tcb: [1, 0, 0] }] } },
  });
  expect(scene.items[2].parent).toBe(0);
  expect([...stageOf(scene).values('2', 0.5)].slice(0, 9)).toEqual([1, 0, 0, 22.5, 0, 0, 1, 1, 1]);
});

test('version 2 lists each channel in turn', async () => {
  const { scene } = await read('LWSC\n2\nAddNullObject A\nObjectMotion\n2\n1\n7 0\n2\n0 0\n4 2');
  expect([...stageOf(scene).values('0', 1)].slice(0, 2)).toEqual([7, 2]);
});

const zooming = (keys) => `LWSC\n3\nAddCamera\nZoomFactor (envelope)\n${keys}`;
test.each([
  ['not a LightWave scene', 'solid cube'],
  ['cut short', zooming('{ Envelope\n2\nKey 1 0 0')],
  ['cut short', zooming('{ Envelope\n99999999999')],
  ['cut short', 'LWSC\n3\nAddLight\nPlugin A 1 B'],
  ['Line 7: expected 2 numbers', zooming(envelope('1,5 0 0'))],
  ['9 is not a type of span', zooming(envelope('1 0 9'))],
  ['more than 256 deep', `LWSC\n3\n${'{ A\n'.repeat(300)}`],
  ['form a ring', 'LWSC\n3\nAddNullObject A\nParentItem 10000001\nAddNullObject B\nParentItem 10000000'],
])('refuses: %s', (cause, text) => expect(read(text)).rejects.toThrow(cause));

const real = hasSharedData ? globSync('**/*.lws', { cwd: sharedData('scenes') }) : [];
test.each(real)('%s opens with every item, link and object', async (name) => {
  const path = sharedData('scenes', name);
  const { scene } = await readWith(lightwaveSceneImporter, path);
  const count = (pattern) => readFileSync(path, 'latin1').match(pattern)?.length ?? 0;
  const having = (field) => scene.items.filter((item) => item[field] !== undefined).length;
  expect([scene.items.length, having('parent'), having('target'), having('parts')]).toEqual([
    count(/^\w+Motion\b(?<!GlobalMotion)/gm),
    count(/^ParentItem/gm),
    count(/^TargetItem/gm),
    name.includes('QuickDraw') ? 0 : count(/^LoadObject/gm),
  ]);
  const stage = stageOf(scene);
  scene.items.forEach((_, id) => expect([...stage.world(`${id}`, 31.4)].every(Number.isFinite)).toBe(true));
});

test.skipIf(!hasSharedData)('tangents are those that LightWave cached', async () => {
  const path = sharedData('scenes/lws/cubicvr-metacube/metacube.lws');
  const { scene } = await readWith(lightwaveSceneImporter, path);
  const cached = readFileSync(path, 'latin1')
    .split('ZoomFactor (envelope)')[1]
    .match(/Key .*/g);
  const { keys } = scene.items[scene.camera].envelopes.ZoomFactor;
  expect(keys).toHaveLength(10);
  for (let at = 1; at < 9; at++)
    expect([incoming(keys, at), outgoing(keys, at)]).toEqual(closeTo(cached[at].split(' ').slice(7, 9).map(Number), 5));
});
