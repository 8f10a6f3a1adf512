import { Matrix4, Vector3 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import { parseFrameRate, type FrameRate } from '../../../core/time/frameRate.ts';
import { setMotion } from '../kit/importedMotion.ts';
import type { ImportContext, ImportedItem, ImportedScene, SourceFile } from '../kit/importer.ts';
import type { MeshPart } from '../kit/model.ts';
import { checkLimit, countKeys, MAX_ITEMS, MAX_KEYS } from '../kit/validate.ts';
import { Animation } from './animation.ts';
import { readCamera, readLight, type AttributeContext } from './attributes.ts';
import { readDocument, type FbxDocument, type FbxObject } from './document.ts';
import { CUSTOM_TIME_MODE, TIME_MODES } from './format.ts';
import { partsOf } from './geometry.ts';
import { Materials } from './materials.ts';
import { MAX_DEPTH } from './record.ts';
import { axesOf, geometricMatrix, motionOf, type Motion } from './transforms.ts';

const NULLS = new Set(['', 'Null', 'LimbNode', 'Limb', 'Root', 'Marker', 'Mesh']);
/** Turn a camera that faces +X, and a light that faces -Y, to face -Z. */
const FACINGS: Record<string, Matrix4 | undefined> = {
  camera: new Matrix4().set(0, 0, -1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1),
  light: new Matrix4().set(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1),
};

/** What a model takes from its parent. `axes` takes the parent's axes in the file to those of its item. */
interface Above {
  index?: number;
  motion?: Motion;
  axes: Matrix4;
  visible: boolean;
  depth: number;
}

function isSheared(matrix: Matrix4): boolean {
  const axes = [0, 1, 2].map((column) => new Vector3().setFromMatrixColumn(matrix, column).normalize());
  return axes.some((axis, index) => Math.abs(axis.dot(axes[(index + 1) % 3])) > 1e-4);
}

class ModelReader {
  readonly items: ImportedItem[] = [];
  readonly indices = new Map<FbxObject, number>();
  readonly #context: ImportContext & AttributeContext;
  readonly #materials: Materials;
  readonly #total: number;
  readonly #parts = new Map<string, MeshPart[]>();
  #keys = 0;

  constructor(context: ImportContext & AttributeContext, materials: Materials, total: number) {
    this.#context = context;
    this.#materials = materials;
    this.#total = total;
  }

  add(model: FbxObject, above: Above): void {
    if (this.indices.has(model)) return this.#context.note('Items with several parents were kept under the first.');
    checkLimit(above.depth, MAX_DEPTH, 'levels of parents');
    const { animation } = this.#context;
    const visible = model.number('Visibility', 1) > 0 && (above.visible || !model.number('Visibility Inheritance', 1));
    const item: ImportedItem = { name: model.name, type: 'null', parent: above.index, visible };
    this.#fill(item, model);

    const facing = FACINGS[item.type] ?? new Matrix4();
    const motion = motionOf(model, above.motion, animation);
    const times = animation.times(motion.tracks);
    const matrixAt = (index: number): Matrix4 => motion.matrixAt(times[index]).premultiply(above.axes).multiply(facing);
    setMotion(item, times, (index) => matrixAt(index).elements);
    if (isSheared(matrixAt(0)))
      this.#context.note('Turned items under unevenly scaled parents may have another shape.');
    checkLimit((this.#keys += countKeys([item])), MAX_KEYS, 'keys');

    const index = this.items.push(item) - 1;
    this.indices.set(model, index);
    this.#context.progress(index / this.#total);
    const axes = facing.clone().transpose();
    for (const child of model.sources('Model'))
      this.add(child, { index, motion, axes, visible, depth: above.depth + 1 });
  }

  #fill(item: ImportedItem, model: FbxObject): void {
    const attributes = model.sources('NodeAttribute');
    const camera = attributes.find(({ subtype }) => subtype === 'Camera' || subtype === 'CameraStereo');
    const light = attributes.find(({ subtype }) => subtype === 'Light');
    const mesh = model.sources('Geometry').find(({ subtype }) => subtype === 'Mesh');
    if (camera) {
      item.type = 'camera';
      readCamera(item, camera, this.#context);
      if (camera.subtype !== 'Camera') this.#context.note('Stereo cameras became single ones.');
    } else if (light) {
      item.type = 'light';
      readLight(item, light, this.#context);
    } else if (mesh) {
      const parts = this.#partsOf(model, mesh);
      if (parts.length > 0) Object.assign(item, { type: 'model', parts });
    } else if (!NULLS.has(model.subtype)) this.#context.note(`Nodes of the type ${model.subtype} became nulls.`);
  }

  #partsOf(model: FbxObject, mesh: FbxObject): MeshPart[] {
    for (const { subtype } of mesh.sources('Deformer')) {
      this.#context.note(
        subtype === 'Skin'
          ? 'Skinned meshes are in their rest pose and do not follow their bones.'
          : 'Blend shapes and point caches were left out.',
      );
    }
    const materials = model.sources('Material');
    const matrix = geometricMatrix(model);
    const key = [mesh.id, ...matrix.elements, ...materials.map(({ id }) => id)].join();
    const parts =
      this.#parts.get(key) ??
      partsOf(mesh.record, matrix, (slot) => this.#materials.get(materials[slot] ?? materials[0]));
    this.#parts.set(key, parts);
    return parts;
  }
}

function frameRateOf({ settings }: FbxDocument): FrameRate | undefined {
  const mode = settings.number('TimeMode', 0);
  const fps = mode === CUSTOM_TIME_MODE ? settings.number('CustomFrameRate', 0) : (TIME_MODES.get(mode) ?? 0);
  return fps >= 1 && fps <= 1000 ? parseFrameRate(String(fps)) : undefined;
}

export function readFbx(file: SourceFile, context: ImportContext): ImportedScene {
  const document = readDocument(file);
  const { objects, settings, ticksPerSecond } = document;
  const models = objects.filter(({ kind }) => kind === 'Model');
  checkLimit(models.length, MAX_ITEMS, 'items');
  const metresPerUnit = settings.number('UnitScaleFactor', 1) / 100;
  const frameRate = frameRateOf(document);
  const { up, matrix: axes } = axesOf(settings);
  if (axes.determinant() < 0) context.note('The file is left-handed, so its top items were mirrored.');
  if (objects.some(({ kind }) => kind === 'Constraint')) context.note('Constraints were left out.');

  const animation = new Animation(document, frameRate ?? context.frameRate, context);
  // Blender writes the focus distance in thousandths of the file's unit.
  const focusScale = document.creator.startsWith('Blender') ? 0.001 : 1;
  const reader = new ModelReader(
    { ...context, animation, focusScale },
    new Materials(objects, file, context),
    models.length,
  );
  const children = new Set(models.flatMap((model) => model.sources('Model')));
  for (const model of models) if (!children.has(model)) reader.add(model, { axes, visible: true, depth: 0 });
  const { items, indices } = reader;
  if (items.length < models.length) throw new UserError('some of its items are their own parents');
  animation.noteUnread();

  for (const [model, index] of indices) {
    const target = model.links.find(({ property }) => property === 'LookAtProperty')?.source;
    if (target && FACINGS[items[index].type]) items[index].target = indices.get(target);
  }
  const [start, end] = ['LocalStart', 'LocalStop'].map(
    (name) => (animation.stack?.number(name, 0) ?? 0) / ticksPerSecond,
  );
  const camera = items.findIndex(({ type, name }) => type === 'camera' && name === settings.values('DefaultCamera')[0]);
  return {
    items,
    metresPerUnit,
    up,
    scalesUnits: true,
    ...(start < end && { frameRate, range: { start, end } }),
    ...(camera >= 0 && { camera }),
  };
}
