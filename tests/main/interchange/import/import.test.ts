import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { BVHLoader } from 'three/addons/loaders/BVHLoader.js';
import { AnimationMixer, Euler, MathUtils, Quaternion, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { transformPoint } from '../../../../core/math/transform.ts';
import { itemSchema } from '../../../../core/scene/item.ts';
import { MOTION_CHANNELS } from '../../../../core/scene/itemTypes.ts';
import { Stage } from '../../../../core/scene/stage.ts';
import { importFile } from '../../../../main/interchange/import/importFile.ts';
import { bvhImporter } from '../../../../main/interchange/motion/bvhReader.ts';
import { chanImporter } from '../../../../main/interchange/motion/chanReader.ts';
import { hasSharedData, scratchFolder, sharedData } from '../../../support/files.ts';
import { closeTo, startStudio } from '../../../support/studio.ts';

const TRIANGLE = 'v 100 0 0\nv 0 200 0\nv 0 0 300\nf 1 2 3\n';
const CHAN = '-2 1 2 3 10 20 30 90\n4 2 2 3 10 380 30 60\n';
const frameRate = { numerator: 30, denominator: 1 };

function saved(name, text, folder = scratchFolder()) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function load(path, importers = [chanImporter, bvhImporter], more = {}) {
  return importFile(
    importers,
    { path, as: 'scene', frameRate, takenNames: [], apertureHeight: 0.015, ...more },
    () => {},
  );
}

function loadItems(items, more = {}, path = saved('a.made', 'x')) {
  return load(path, [{ extensions: ['made'], read: () => ({ items, metresPerUnit: 1, up: 'Y' }) }], more);
}

function inWorld(stage, id, time, point) {
  const out = [0, 0, 0];
  transformPoint(out, 0, stage.world(id, time), point);
  return out;
}

describe('the commands', () => {
  test('an empty project adopts the range and camera, a used one is told, and Undo takes all back', async () => {
    const studio = await startStudio();
    const path = saved('shot.CHAN', CHAN, studio.folder);
    const project = () => studio.engine.workspace.session.project;
    const before = project();
    expect((await studio.run('Import', path)).items).toEqual([{ name: 'shot', type: 'camera' }]);
    expect(project().scene).toMatchObject({ firstFrame: -2, lastFrame: 4, camera: Object.keys(project().items)[0] });
    await studio.run('Undo');
    expect(project()).toEqual(before);
    await studio.run('AddNull', 'Shot');
    const { notes } = await studio.run('Import', path);
    expect(notes.at(-1)).toMatch(/has frames -2 to 4 and looks through "shot \(2\)"/);
    expect(project().scene).toEqual(before.scene);
  }, 30_000);

  test('geometry is converted, kept in the project, merged from it and relinked', async () => {
    const first = await startStudio();
    const path = saved('wedge.obj', TRIANGLE, first.folder);
    await first.run('LoadObject', path, 'cm', 'z');
    const studio = await startStudio();
    await first.engine.workspace.session.store.saved();
    expect((await studio.run('Import', first.path)).items).toEqual([{ name: 'wedge', type: 'model' }]);
    expect(await studio.run('GetBounds')).toMatchObject({ min: closeTo([0, 0, 0]), max: closeTo([1, 3, 2]) });
    expect((await studio.run('GetItem', 'wedge')).scale).toEqual([1, 1, 1]);
    await studio.run('RelinkModel', 'wedge', path, 0.1);
    expect(await studio.run('GetBounds')).toMatchObject({ min: closeTo([0, 0, -30]), max: closeTo([10, 20, 0]) });
  }, 30_000);

  test("a focal length curve keeps the camera's sensor and motion", async () => {
    const studio = await startStudio();
    await studio.type('AddCamera Cam\nApertureHeight 0.024 Cam\nSetChannel Position.X 7 Cam');
    await studio.run('LoadMotion', saved('cam_focalLength.chan', '0 35\n1 50\n', studio.folder), 'Cam');
    const { position, channels } = await studio.run('GetItem', 'Cam');
    expect([position[0], channels.FocalLength, channels.ApertureHeight]).toEqual(closeTo([7, 35, 0.024]));
  }, 30_000);

  test('a failure or a cancel changes nothing', async () => {
    const studio = await startStudio();
    const path = saved('bad.chan', '1 2 3\n', studio.folder);
    await expect(studio.run('Import', path)).rejects.toThrow(
      `Cannot import ${path}: line 1 has 3 columns, not 2, 7 or 8.`,
    );
    const { jobs, session } = studio.engine.workspace;
    const started = new Promise((resolve) => jobs.changed.on(resolve));
    const refused = expect(studio.run('Import', saved('good.chan', CHAN, studio.folder))).rejects.toThrow(/cancelled/);
    await started;
    jobs.cancel(jobs.list()[0].id);
    await refused;
    expect([session.project.items, session.document.undoLabel]).toEqual([{}, null]);
  }, 30_000);
});

describe('the job', () => {
  test('a Z-up hierarchy in centimetres keeps its world motion, and cameras keep their aim', async () => {
    const path = saved('a.made', 'x');
    const number = fc.integer({ min: -170, max: 170 });
    const triple = fc.tuple(number, number, number);
    const link = fc.record({
      type: fc.constantFrom('null', 'camera'),
      pivot: fc.record({ position: triple, rotation: triple }),
      ends: fc.array(fc.tuple(number, number), { minLength: 9, maxLength: 9 }),
    });
    const property = fc.asyncProperty(fc.array(link, { minLength: 3, maxLength: 3 }), async (links) => {
      const items = links.map(({ type, pivot, ends }, index) => {
        const envelopes = MOTION_CHANNELS.map(({ name }, at) => {
          const keys = ends[at].map((value, time) => ({
            time,
            value: at < 6 ? value : 1 + value / 400,
            span: 'hermite',
            tangents: at < 6 ? [40, -25] : [0, 0],
          }));
          return [name, { keys, before: 'constant', after: 'constant' }];
        });
        return {
          name: 'a',
          type,
          pivot,
          parent: index ? index - 1 : undefined,
          envelopes: Object.fromEntries(envelopes),
        };
      });
      const own = new Stage(
        items.map((item, order) =>
          itemSchema.parse({ ...item, id: `${order}`, order, parent: item.parent?.toString() }),
        ),
      );
      const converted = new Stage((await loadItems(items, { metresPerUnit: 0.01, up: 'Z' }, path)).items);
      const upright = ([x, y, z]) => [x / 100, -z / 100, y / 100];
      const local = links[2].type === 'camera' ? [1, 2, 3] : [1, -3, 2];
      expect(inWorld(converted, '2', 0.4, local)).toEqual(closeTo(upright(inWorld(own, '2', 0.4, [100, 200, 300])), 5));
    });
    await fc.assert(property, { numRuns: 40 });
  });

  const chain = Array.from({ length: 300 }, (_, index) => ({ parent: index ? index - 1 : undefined }));
  const part = { positions: new Float32Array(9), indices: Uint32Array.of(0, 1, 3) };
  test.each([
    [[], 'holds nothing'],
    [[{ parent: 0 }], 'itself as a parent'],
    [[{ parent: 4 }], 'a parent that does not exist'],
    [[{ values: { 'Position.X': NaN } }], 'not a finite number'],
    [[{ type: 'model', parts: [part] }], 'a point that does not exist'],
    [chain, 'more than 256 deep'],
    [Array(20_001).fill({}), 'limit of 20,000 items'],
  ])('refuses flawed scene %#', async (items, cause) => {
    await expect(loadItems(items.map((item) => ({ name: 'a', type: 'null', ...item })))).rejects.toThrow(cause);
  });

  test('counts what it leaves out and keeps a placeholder', async () => {
    const item = { name: ' ', type: 'model', values: { Wobble: 1 }, source: { path: 'C:\\a.lwo', layer: 2 } };
    const { items, notes } = await loadItems([item, item]);
    expect(items[1]).toMatchObject({ name: 'Model (2)', properties: { Source: 'C:\\a.lwo', Layer: 2 } });
    expect(notes).toEqual(['A model has no Wobble channel, so that was left out. (2 times)']);
  });
});

describe('.chan', () => {
  test('aims as the order ZXY says', async () => {
    const stage = new Stage((await load(saved('a.chan', CHAN))).items);
    const turn = new Quaternion().setFromEuler(new Euler(...[10, 20, 30].map(MathUtils.degToRad), 'YXZ'));
    const { x, y, z } = new Vector3(1, 2, -3).applyQuaternion(turn).add(new Vector3(1, 2, 3));
    expect(inWorld(stage, '0', -2 / 30, [1, 2, 3])).toEqual(closeTo([x, y, -z]));
    expect(stage.values('0', -2 / 30)[9]).toBeCloseTo(1);
    expect(stage.values('0', 4 / 30)[3]).toBe(-380);
  });

  test.each(['# a\n1\t0.5 # b\r\n2\t1.5', 'frame,value\n1,0.5\n2, 1.5', '1;0,5\n2;1,5', '"1","0,5"\n"2","1,5"'])(
    'reads %j',
    async (text) => {
      const { items, notes } = await load(saved('cam_translateZ_raw.chan', text));
      expect(items[0].envelopes['Position.Z'].keys.map(({ value }) => value)).toEqual([-0.5, -1.5]);
      expect(notes[0]).toContain('Position.Z');
    },
  );
});

describe('BVH', () => {
  const skeleton = (order) => {
    const turns = [...order].map((axis) => `${axis}rotation`).join(' ');
    return `HIERARCHY\nROOT Hip\n{\nOFFSET 0 0 0\nCHANNELS 6 Xposition Yposition Zposition ${turns}\nJOINT Knee\n{\nOFFSET 1 -40 3
CHANNELS 3 ${turns}\nEnd Site\n{\nOFFSET 2 -45 5\n}\n}\n}\nMOTION\nFrames: 3\nFrame Time: 0.04
0 90 0 0 0 0 0 0 0\n5 91 7 20 -50 130 15 25 35\n6 91 7 21 -50 130 15 25 35\n`;
  };

  async function compareWithThree(path, time) {
    const { skeleton: rig, clip } = new BVHLoader().parse(readFileSync(path, 'utf8'));
    const mixer = new AnimationMixer(rig.bones[0]);
    mixer.clipAction(clip).play();
    mixer.setTime(time ?? clip.tracks[0].times[20]);
    const { items, frameRate: rate } = await load(path);
    const stage = new Stage(items);
    expect(items).toHaveLength(rig.bones.length);
    rig.bones.forEach((bone, index) => {
      const { x, y, z } = bone.getWorldPosition(new Vector3()).divideScalar(100);
      const ours = inWorld(stage, `${index}`, time ?? (20 * rate.denominator) / rate.numerator, [0, 0, 0]);
      expect(ours).toEqual(closeTo([x, y, -z], 4));
    });
  }

  test.each(['XYZ', 'XZY', 'YXZ', 'YZX', 'ZXY', 'ZYX'])("agrees with three's reader in the order %s", (order) =>
    compareWithThree(saved('a.bvh', skeleton(order)), 0.04),
  );

  test.skipIf(!hasSharedData)("agrees with three's reader on a real capture", () =>
    compareWithThree(sharedData('scenes/bvh/test_mocapbank.bvh')),
  );

  test('refuses a file that is cut short or too deep', async () => {
    await expect(load(saved('a.bvh', skeleton('ZXY').slice(0, -9)))).rejects.toThrow('ends after 2 of its 3 frames');
    await expect(load(saved('a.bvh', `HIERARCHY ROOT a {${'JOINT b {'.repeat(300)}`))).rejects.toThrow('256 levels');
  });
});
