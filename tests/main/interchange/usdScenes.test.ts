import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { addItem } from '../../../core/project/build.ts';
import { emptyProject } from '../../../core/project/project.ts';
import { lensOf } from '../../../core/scene/lens.ts';
import { Stage } from '../../../core/scene/stage.ts';
import { sampleShot } from '../../../main/interchange/kit/shot.ts';
import { usdExporter } from '../../../main/interchange/usd/exporter.ts';
import { usdImporter } from '../../../main/interchange/usd/importer.ts';
import { parseUsdc } from '../../../main/interchange/usd/usdc.ts';
import { crateFile, f64, packed, u32, u64 } from '../../support/binaryScenes.ts';
import { hasSharedData, scratchFolder, sharedData } from '../../support/files.ts';
import { readWith } from '../../support/importing.ts';
import { boundsApart, expectedOf, importedHere } from '../../support/models.ts';
import { closeTo } from '../../support/studio.ts';

const HEAD = '#usda 1.0\n(metersPerUnit = 1 timeCodesPerSecond = 10)\n';
const FACE = 'int[] faceVertexCounts = [4]\nint[] faceVertexIndices = [0, 1, 2, 3]';
const TILE = `${FACE}\npoint3f[] points = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]`;
const move = (x, y, z) =>
  `double3 xformOp:translate = (${x}, ${y}, ${z})\nuniform token[] xformOpOrder = ["xformOp:translate"]`;
const matrix = (x, y, z) => `((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (${x}, ${y}, ${z}, 1))`;

function written(body, others = {}) {
  const folder = scratchFolder();
  const top = typeof body === 'string' && !body.startsWith('#') ? HEAD + body : body;
  for (const [name, content] of Object.entries({ 'set.usd': top, ...others })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, 'set.usd');
}

const imported = (...files) => importedHere(written(...files));
const read = (...files) => readWith(usdImporter, written(...files));
const lensIn = ({ items, stage }) => lensOf(items[0], stage.values(items[0].id, 0));

async function expectBounds({ bounds }, seconds, corners) {
  const { min, max } = await bounds(seconds);
  expect([...min, ...max]).toEqual(closeTo(corners, 4));
}

describe.skipIf(!hasSharedData)('the shared files', () => {
  const shared = (name) => sharedData('cases/scenes', name);

  test.each([
    'BoxAnimated.usdz',
    'RiggedFigure.usdz',
    'materialx-reference.usda',
    'point-cache.usda',
    'point-instancer.usda',
  ])('%s has its bounds', async (name) => {
    const [{ bounds, notes }, expected] = [await importedHere(shared(name)), expectedOf(shared(name))];
    for (const sample of expected.samples ?? [expected]) {
      const found = await bounds(sample.seconds);
      expect(boundsApart(found, sample)).toBeLessThan(1e-4);
      expect([found.triangles, notes]).toEqual([expected.triangles ?? 2, []]);
    }
  });

  test('a tile vanishes on its frame', async () => {
    const { bounds } = await importedHere(shared('visibility.usda'));
    for (const { frame, visible } of expectedOf(shared('visibility.usda')).samples)
      expect((await bounds(frame / 24)).triangles > 0).toBe(visible);
  });

  test('a film offset moves the centre of the picture', async () => {
    const { shift, sensorWidth, focalLength } = lensIn(await importedHere(shared('lens-shift.usda')));
    const [x, y, z] = expectedOf(shared('lens-shift.usda')).pointAtTheCentreOfThePicture;
    expect(shift.map((share) => (-z * share * sensorWidth) / focalLength)).toEqual(closeTo([x, y], 4));
  });

  test("a skin bends as three's loader has it, and Blender's blend shape comes in", async () => {
    const { min, max } = await (await importedHere(sharedData('picture/usd/RiggedSimple.usdz'))).bounds(1);
    expect(max.map((value, axis) => value - min[axis])).toEqual(closeTo([3.8665, 8.676, 2], 3));
    const { items } = await importedHere(sharedData('picture/usd/blendshape.usdc'));
    expect(items.flatMap(({ rig }) => rig?.morphs ?? [])).toEqual(['Key_1']);
    // Its root has the scale 100, for centimetres.
    expect(items[0].values['Scale.X'] ?? 1).toBe(1);
  });
});

test('a binary layer gives its short forms, packed lists, references and variants', async () => {
  const bytes = crateFile(({ token, inline, stored }) => {
    const value = (name, given) => [name, 1, { default: given }];
    const references = stored(35, 0, Buffer.of(32), u64(1), u32(token('tile.usda'), 0), f64(0, 1), u64(0));
    const variant = (name, size) => [
      `{size=${name}}`,
      10,
      {},
      ['Box', 6, { typeName: inline(11, token('Cube')) }, value('size', inline(3, size))],
    ];
    const variantSelection = stored(45, 0, u64(1), u32(token('size'), token('large')));
    return [
      ...['', 7, { metersPerUnit: stored(9, 0, f64(1)) }],
      ['Prop', 6, { references, variantSelection }, variant('small', 1), variant('large', 4)],
      [
        ...['Values', 6, {}, value('int', inline(3, -5)), value('double3', inline(23, 0x03fe01))],
        ...[value('half3', inline(25, 0x010101)), value('half', inline(7, 0x3800)), value('block', inline(51, 0))],
        value('double3s', stored(23, 0x80, u64(1), f64(0.5, 1, 2))),
        // The common step is 2, and the third takes 16 bits.
        value('longs', stored(5, 0xa0, u64(4), packed(Buffer.concat([u64(2), Buffer.of(0b010000, 44, 1)])))),
      ],
    ];
  });
  const values = [...parseUsdc(bytes).children.find(({ name }) => name === 'Values').attributes];
  expect(Object.fromEntries(values.map(([name, { value }]) => [name, value?.length ? [...value] : value]))).toEqual({
    ...{
      int: -5,
      double3: [1, -2, 3],
      half3: [1, 1, 1],
      half: 0.5,
      block: null,
      double3s: [0.5, 1, 2],
      longs: [2, 4, 304, 306],
    },
  });
  const load = await imported(bytes, {
    'tile.usda': `${HEAD}def "Root" { def Mesh "Tile" { ${TILE}\n${move(5, 0, 0)} } }`,
  });
  await expectBounds(load, 0, [-2, -2, -2, 6, 2, 2]);
});

const SKELETON = `def Skeleton "Bones" { ${move(0, 0, 3)}
  uniform token[] joints = ["Hip", "Hip/Arm"]
  uniform matrix4d[] bindTransforms = [${matrix(0, 0, 0)}, ${matrix(2, 0, 0)}]
  uniform matrix4d[] restTransforms = [${matrix(0, 0, 0)}, ${matrix(2, 0, 0)}]
  rel skel:animationSource = <../Wave> }`;

test('a rigid mesh follows the joint that its own list names, from where it was bound', async () => {
  const load = await imported(`def SkelRoot "Actor" { rel skel:skeleton = </Actor/Bones> ${SKELETON}
    def SkelAnimation "Wave" { uniform token[] joints = ["Hip/Arm"]
      float3[] translations = [(2, 0, 0)]
      quatf[] rotations.timeSamples = { 0: [(1, 0, 0, 0)], 20: [(0, 0, 0, 1)] } }
    def SkelAnimation "Sit" { uniform token[] joints = ["Hip/Arm"] float3[] translations = [(0, 0, 0)] }
    def Mesh "Hand" { ${TILE} ${move(50, 0, 0)}
      uniform token[] skel:joints = ["Hip/Arm"]
      matrix4d primvars:skel:geomBindTransform = ${matrix(3, 0, 0)}
      int[] primvars:skel:jointIndices = [0] (interpolation = "constant" elementSize = 1)
      float[] primvars:skel:jointWeights = [1] (interpolation = "constant" elementSize = 1) } }`);
  expect([load.items.length, load.items[0].rig.clips.map(({ name }) => name), load.notes]).toEqual([
    1,
    ['set', 'Sit'],
    [],
  ]);
  await expectBounds(load, 0, [3, 0, 3, 4, 1, 3]);
  await expectBounds(load, 1, [1, 1, 3, 2, 2, 3]);
});

test('a blend shape moves its listed points, by way of its in-between', async () => {
  const load = await imported(`def SkelRoot "Actor" { ${SKELETON}
    def SkelAnimation "Wave" { uniform token[] blendShapes = ["Other", "Smile"]
      float[] blendShapeWeights.timeSamples = { 0: [1, 0], 20: [0, 1] } }
    def Mesh "Face" { ${TILE} rel skel:skeleton = </Actor/Bones>
      uniform token[] skel:blendShapes = ["Smile"] rel skel:blendShapeTargets = <Up>
      def BlendShape "Up" { uniform int[] pointIndices = [2] uniform vector3f[] offsets = [(0, 4, 0)]
        uniform vector3f[] inbetweens:half = [(0, 0, 2)] (weight = 0.5) } } }`);
  for (const [seconds, y, z] of [
    [0, 1, 0],
    [0.5, 1, 1],
    [1, 1, 2],
    [1.5, 3, 1],
    [2, 5, 0],
  ])
    await expectBounds(load, seconds, [0, 0, 0, 1, y, z]);
});

test('a cache whose topology changes holds each sample, at the times that its reference gives', async () => {
  const splash = `${HEAD}def Mesh "Splash" {
    int[] faceVertexCounts.timeSamples = { 0: [4], 10: [3] }
    int[] faceVertexIndices.timeSamples = { 0: [0, 1, 2, 3], 10: [0, 1, 2] }
    point3f[] points.timeSamples = { 0: [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)], 10: [(0, 0, 0), (4, 0, 0), (0, 4, 0)] } }`;
  const { bounds } = await imported('def "Late" (references = @splash.usda@ (offset = 400; scale = 2)) {}', {
    'splash.usda': splash,
  });
  expect(await Promise.all([42, 0, 41.9, 50].map(async (time) => (await bounds(time)).area))).toEqual(
    closeTo([8, 1, 1, 8]),
  );
});

test('an instancer turns, scales, hides and moves its prototypes', async () => {
  const load = await imported(`def PointInstancer "Crowd" {
    rel prototypes = [</Crowd/Kinds/Raised>, </Crowd/Kinds/Box>]
    int[] protoIndices = [0, 1] int64[] ids = [7, 8]
    int64[] invisibleIds.timeSamples = { 0: [8], 10: [7] }
    point3f[] positions.timeSamples = { 0: [(0, 0, 0), (9, 0, 0)], 10: [(0, 0, 2), (9, 0, 0)] }
    quath[] orientations = [(0.70711, 0, 0, 0.70711), (1, 0, 0, 0)]
    float3[] scales = [(2, 1, 1), (1, 1, 1)]
    def Scope "Kinds" { def Xform "Raised" { ${move(0, 3, 0)} def Mesh "Tile" { ${TILE} } } def Cube "Box" {} } }`);
  expect([load.items.length, load.notes]).toEqual([1, []]);
  await expectBounds(load, 0, [-4, 0, 0, -3, 2, 0]);
  await expectBounds(load, 0.5, [-4, 0, 1, -3, 2, 1]);
  await expectBounds(load, 1, [8, -1, -1, 10, 1, 1]);
});

test('instances share their parts, visibility passes down, and guides and proxies are named', async () => {
  const path = written(`class Xform "Asset" {
      def Mesh "Fine" { ${TILE} uniform token purpose = "render" rel material:binding = </Asset/Paint> }
      def Cube "Rough" { uniform token purpose = "proxy" } def Cube "Rig" { uniform token purpose = "guide" }
      def Material "Paint" { def Shader "S" { uniform token info:id = "UsdPreviewSurface" } } }
    def Xform "A" (instanceable = true references = </Asset>) { token visibility.timeSamples = { 0: "invisible", 10: "inherited" } }
    def Xform "B" (instanceable = true references = </Asset>) { ${move(2, 0, 0)} }`);
  const { scene, notes } = await readWith(usdImporter, path);
  const [a, b] = scene.items.filter(({ parts }) => parts);
  expect([a.parts === b.parts, a.parts[0].material.name, [...new Set(notes)].join()]).toEqual([
    true,
    'Paint',
    expect.stringMatching(/^Proxy.*Guide/),
  ]);
  const load = await importedHere(path);
  await expectBounds(load, 0.9, [2, 0, 0, 3, 1, 0]);
  await expectBounds(load, 1, [0, 0, 0, 3, 1, 0]);
});

test('a concave face keeps its area, a hole is open, and a left-handed face is turned', async () => {
  const path = written(`def Mesh "Wall" { uniform token orientation = "leftHanded" int[] holeIndices = [1]
    int[] faceVertexCounts = [6, 3] int[] faceVertexIndices = [0, 1, 2, 3, 4, 5, 0, 1, 2]
    point3f[] points = [(2, 1, 0), (1, 1, 0), (1, 2, 0), (0, 2, 0), (0, 0, 0), (2, 0, 0)] }`);
  expect((await (await importedHere(path)).bounds()).area).toBeCloseTo(3);
  expect((await readWith(usdImporter, path)).scene.items[0].parts[0].normals[2]).toBe(-1);
});

test('a preview surface gives its factors and maps, with pictures from beside its own layer', async () => {
  const leaf = `${HEAD}def Xform "Leaf" {
    def Mesh "Card" { ${TILE} uniform bool doubleSided = 0 rel material:binding = </Leaf/Green>
      texCoord2f[] primvars:st = [(0, 0)] (interpolation = "constant")
      texCoord2f[] primvars:detail = [(0.5, 0.25)] (interpolation = "constant") }
    def Material "Green" { token inputs:set = "detail" token outputs:surface.connect = </Leaf/Green/S.outputs:surface>
      def Shader "S" { uniform token info:id = "UsdPreviewSurface"
        color3f inputs:diffuseColor.connect = </Leaf/Green/T.outputs:rgb> float inputs:opacity.connect = </Leaf/Green/T.outputs:a>
        float inputs:roughness.connect = </Leaf/Green/Gloss.outputs:g> float inputs:displacement = 1
        color3f inputs:emissiveColor = (2, 0, 0) float inputs:opacityThreshold = 0.4 float inputs:ior = 1.3 float inputs:clearcoat = 0.7 }
      def Shader "T" { uniform token info:id = "UsdUVTexture" asset inputs:file = @./leaf.png@ token inputs:wrapS = "mirror"
        token inputs:wrapT = "clamp" float4 inputs:scale = (1, 0.5, 1, 1) float2 inputs:st.connect = </Leaf/Green/Place.outputs:result> }
      def Shader "Gloss" { uniform token info:id = "UsdUVTexture" asset inputs:file = @./leaf.png@
        float4 inputs:scale = (-1, -1, -1, 1) float4 inputs:bias = (1, 1, 1, 0) }
      def Shader "Place" { uniform token info:id = "UsdTransform2d" float2 inputs:in.connect = </Leaf/Green/UV.outputs:result>
        float inputs:rotation = 90 float2 inputs:scale = (2, 4) float2 inputs:translation = (0.1, 0.2) }
      def Shader "UV" { uniform token info:id = "UsdPrimvarReader_float2" token inputs:varname.connect = </Leaf/Green.inputs:set> } } }`;
  const { scene, notes } = await read('def "Tree" (references = @plants/leaf.usda@) {}', {
    'plants/leaf.usda': leaf,
    'plants/leaf.png': 'picture',
  });
  const [{ material, uvs, moreUvs }] = scene.items[1].parts;
  expect(material).toMatchObject({
    ...{
      color: [1, 0.5, 1],
      emissive: [2, 0, 0],
      alphaCutoff: 0.4,
      ior: 1.3,
      clearcoat: 0.7,
      roughness: 1,
      doubleSided: false,
    },
    texture: { wrap: ['mirror', 'clamp'], uvSet: 0 },
    maps: { opacity: { channel: 'a' }, roughness: { channel: 'g', inverted: true, uvSet: 1 } },
  });
  expect([material.maps.opacity.bytes === material.texture.bytes, moreUvs[0][0], notes]).toEqual([
    true,
    0,
    ["A material's displacement was left out."],
  ]);
  // USD takes (0.5, 0.25) to (1, 1), then (-1, 1), then (-0.9, 1.2). A quarter turn in glTF takes (u, v) to (v, -u).
  const { offset, scale, rotation } = material.texture.transform;
  expect([offset[0] + scale[1] * uvs[1], offset[1] - scale[0] * uvs[0], rotation]).toEqual(
    closeTo([-0.9, 1 - 1.2, Math.PI / 2]),
  );
});

test('a subset takes a MaterialX surface, and the rest of the mesh its vertex colours', async () => {
  const paint = `<materialx><!-- <input name="x"/> -->
    <nodegraph name="G"><image name="I" type="float"><input name="file" type="filename" value="r.png"/></image><output name="o" nodename="I"/></nodegraph>
    <standard_surface name="Paint" type="surfaceshader"><input name="base_color" type="color3" value="0.8, 0.1, 0.1"/>
      <input name="specular_roughness" nodegraph="G" output="o"/></standard_surface>
    <surfacematerial name="Red"><input name="surfaceshader" nodename="Paint"/></surfacematerial></materialx>`;
  const { scene, notes } = await read(
    `def Scope "Looks" (references = @paint.mtlx@</MaterialX/Materials>) {}
    def Mesh "Tile" { ${TILE} int[] faceVertexCounts = [3, 3] int[] faceVertexIndices = [0, 1, 2, 0, 2, 3]
      color3f[] primvars:displayColor = [(0, 0, 1), (0, 1, 0)] (interpolation = "uniform")
      float[] primvars:displayOpacity = [0.5, 1, 1, 1] (interpolation = "vertex")
      def GeomSubset "Half" { int[] indices = [1] rel material:binding = </Looks/Red> } }`,
    { 'paint.mtlx': paint, 'r.png': 'picture' },
  );
  const [plain, red] = scene.items[0].parts;
  expect([[...plain.colors.slice(0, 4)], plain.material.color, plain.material.opacity < 1]).toEqual([
    [0, 0, 1, 0.5],
    [1, 1, 1],
    true,
  ]);
  expect([red.material.color, String(red.material.maps.roughness.bytes), red.colors, notes]).toEqual([
    [0.8, 0.1, 0.1],
    'picture',
    undefined,
    [],
  ]);
});

test.each([1, 0.01])('a shifted portrait camera comes back as it went, in a unit of %d m', async (metresPerUnit) => {
  const properties = { FrameWidth: 1080, FrameHeight: 1350, ShiftX: 0.25, ShiftY: -0.1 };
  const values = { ZoomFactor: 1.5, ApertureHeight: 0.036, FocalDistance: 2.5, LensFStop: 1.8 };
  const items = [addItem(emptyProject(), 'camera', 'Tall', { properties, values })];
  const stage = new Stage(items);
  const frameRate = { numerator: 24, denominator: 1 };
  const { data } = usdExporter.write(
    sampleShot({ name: 'Shot', frameRate, frames: [0], metresPerUnit, stage, items, progress() {} }),
  );
  // A quarter of a sensor that is 28.8 mm wide, in tenths of the unit.
  expect(Number(/horizontalApertureOffset = (.*)/.exec(data)[1])).toBeCloseTo(0.072 / metresPerUnit);
  const back = await imported(data);
  expect(back.items[0].properties).toMatchObject({ FrameWidth: 1080, FrameHeight: 1350 });
  expect(Object.values(lensIn(back)).flat()).toEqual(closeTo(Object.values(lensIn({ items, stage })).flat()));
});

test.each([
  ['an instance of itself', 'rel prototypes = </P> int[] protoIndices = [0] point3f[] positions = [(0, 0, 0)]'],
  ['do not match', 'rel prototypes = </P> int[] protoIndices = [3] point3f[] positions = [(0, 0, 0)]'],
])('a bad instancer is refused: %s', async (cause, body) => {
  await expect(imported(`def PointInstancer "P" { ${body} }`)).rejects.toThrow(cause);
});
