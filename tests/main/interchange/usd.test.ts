import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { zipSync } from 'fflate';
import { Matrix4, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { evaluateEnvelope } from '../../../core/scene/keys.ts';
import { usdExporter } from '../../../main/interchange/usd/exporter.ts';
import { usdImporter } from '../../../main/interchange/usd/importer.ts';
import { hasSharedData, root, scratchFolder, sharedData } from '../../support/files.ts';
import { readWith } from '../../support/importing.ts';
import { dollyShot } from '../../support/shot.ts';
import { closeTo } from '../../support/studio.ts';

function read(bytes, others = {}) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries({ 'set.usd': bytes, ...others }))
    writeFileSync(join(folder, name), content);
  return readWith(usdImporter, join(folder, 'set.usd'));
}

const names = ['3 "Do\\lly"\n}', 'Caméra', 'Camera'];

/** TinyUSDZ is built for browsers only, so it gets a context that looks like one. */
async function tinyUsdz() {
  const file = (name) => readFileSync(join(root, 'node_modules/tinyusdz', name));
  const source = String(file('tinyusdz.js'))
    .replaceAll('import.meta.url', '"file:///"')
    .replace(/export default/, '');
  const globals = { window: {}, console, TextDecoder, URL, performance, crypto, setTimeout, Uint8Array, ArrayBuffer };
  const library = await runInNewContext(source, globals)({ wasmBinary: file('tinyusdz.wasm'), print() {} });
  return new library.TinyUSDZLoaderNative();
}

test('TinyUSDZ reads the file, with its hierarchy, range and samples', async () => {
  const usd = await tinyUsdz();
  const { data } = usdExporter.write(dollyShot({ names, first: -12, metresPerUnit: 0.01 }));
  expect(usd.loadAsLayerFromBinary(Buffer.from(data), 'shot.usda'), usd.error()).toBe(true);
  const seen = usd.layerToString();
  expect(seen).toMatch(/startTimeCode = -12[^]*def Xform "_3__Do_lly___"[^]*\n {4}def Camera "Camera"/);
  // Zoom 5 on a 15 mm sensor, 6.5 m of focus, and the dolly 5 m back.
  for (const sample of [
    'focalLength.timeSamples[^}]*\\b12: 37.5',
    'focusDistance.timeSamples[^}]*\\b12: 650',
    '\\b12: \\(0(.0)?, 0(.0)?, 500',
  ]) {
    expect(seen).toMatch(new RegExp(sample));
  }
});

test('TinyUSDZ puts the camera where mathematics does', async () => {
  const usd = await tinyUsdz();
  // It evaluates the default values, which are the first frame's.
  expect(
    usd.loadFromBinary(Buffer.from(usdExporter.write(dollyShot({ first: 12 })).data), 'shot.usda'),
    usd.error(),
  ).toBe(true);
  const dolly = usd.getRootNode(0);
  const [parent, local] = [dolly, dolly.children[0]].map(({ localMatrix }) => new Matrix4().fromArray(localMatrix));
  const matrixWorld = parent.multiply(local);
  const [heading, pitch] = [205, 15].map((degrees) => (degrees * Math.PI) / 180);
  const view = [Math.sin(heading) * Math.cos(pitch), -Math.sin(pitch), -Math.cos(heading) * Math.cos(pitch)];
  expect([
    ...new Vector3().setFromMatrixPosition(matrixWorld),
    ...new Vector3(0, 0, -1).transformDirection(matrixWorld),
  ]).toEqual(closeTo([0, 1.75, 5, ...view], 4));
});

test('names, lens, light and an exact rate come back in, from UTF-16 too', async () => {
  const frameRate = { numerator: 24000, denominator: 1001 };
  const { data } = usdExporter.write(dollyShot({ names, first: -12, frameRate }));
  const { scene, notes } = await read(Buffer.from(`\uFEFF${data.replaceAll('\n', '\r\n')}`, 'utf16le'));
  const [, camera, light] = scene.items;
  const at = (item, ...channels) => channels.map((channel) => evaluateEnvelope(item.envelopes[channel], 0.5));
  expect([notes, scene.items.map(({ name }) => name), scene.frameRate, camera.values.ApertureHeight]).toEqual([
    [],
    names,
    frameRate,
    0.015,
  ]);
  expect(at(camera, 'ZoomFactor', 'FocalDistance', 'Rotation.H', 'Rotation.B')).toEqual(
    closeTo([5, 6.5, 195, -7.5], 4),
  );
  expect(at(light, 'Intensity', 'Color.G', 'ConeAngle')).toEqual(closeTo([1.25, 0.5, 35], 4));
});

const PROP = `#usda 1.0
(defaultPrim = "Prop")
def Xform "Prop" (variants = { string size = "small" } prepend variantSets = "size") {
  variantSet "size" = { "small" { def Cube "Box" { double size = 1 } } "tall" { def Sphere "Ball" {} } }
  def Mesh "Floor" { int[] faceVertexCounts = [4]; int[] faceVertexIndices = [0, 1, 2, 3]
    point3f[] points = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
    rel material:binding = </Prop/Red> }
  def Material "Red" { def Shader "S" { uniform token info:id = "UsdPreviewSurface"
    color3f inputs:diffuseColor = (1, 0, 0) } }
}`;
const SET = `#usda 1.0
(""" A set """ upAxis = "Z" metersPerUnit = 1)
def "Chair" (references = @./prop.usda@ variants = { string size = "tall" }) {
  float3 xformOp:translate:pivot = (1, 0, 0)
  float xformOp:rotateY = 90
  uniform token[] xformOpOrder = ["xformOp:translate:pivot", "xformOp:rotateY", "!invert!xformOp:translate:pivot"]
}
def Volume "Dust" {}`;

test.each([
  ['layers beside each other', () => read(SET, { 'prop.usda': PROP })],
  ['a package', () => read(zipSync({ 'set.usda': Buffer.from(SET), 'prop.usda': Buffer.from(PROP) }))],
])('references, variants, pivots and materials are composed from %s', async (_, open) => {
  const { scene, notes } = await open();
  const [chair, floor] = scene.items;
  expect([scene.up, scene.items.map(({ name }) => name), notes]).toEqual([
    'Z',
    ['Chair', 'Floor', 'Ball', 'Dust'],
    ['Prims of the type Volume became nulls.'],
  ]);
  expect(['Position.X', 'Position.Z', 'Rotation.H'].map((channel) => chair.values[channel])).toEqual(
    closeTo([1, -1, -90]),
  );
  expect([floor.parts[0].indices.length, floor.parts[0].material.color]).toEqual([6, [1, 0, 0]]);
});

test.each([
  ['not a USD file', 'hello'],
  ['cut short', '#usda 1.0\ndef "A" {'],
  ['line 3 has "}" in place of a value', '#usda 1.0\ndef "A" {\nfloat x = }'],
  ['nested more than 256', `#usda 1.0\n${'def "A" {'.repeat(5000)}`],
  ['refers to itself', '#usda 1.0\ndef "A" (references = </A>) {}'],
  ['damaged', 'PXR-USDC and nothing more'],
])('a bad file is refused: %s', async (cause, text) => {
  await expect(read(text)).rejects.toThrow(cause);
});

test.skipIf(!hasSharedData)("Maya's animated camera has its lens", async () => {
  const { scene } = await readWith(usdImporter, sharedData('scenes/usda/animatedCamera1.usda'));
  const [camera] = scene.items;
  expect([scene.metresPerUnit, scene.range, camera.type]).toEqual([0.01, { start: 1 / 24, end: 5 }, 'camera']);
  expect(
    (evaluateEnvelope(camera.envelopes.ZoomFactor, 10 / 24) * camera.values.ApertureHeight * 1000) / 2,
  ).toBeCloseTo(179.22963, 4);
});
