/** Brings a scene's geometry into its items' converted spaces, and stores it. */
import { BufferAttribute, Matrix3, Matrix4 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import { mirrorTransform, newTransform, type Transform } from '../../../core/math/transform.ts';
import { NO_TRS, type Rig } from '../../../core/model/rig.ts';
import type { Item } from '../../../core/scene/item.ts';
import { Stage } from '../../../core/scene/stage.ts';
import type { Asset } from '../../store/batch.ts';
import type { ImportedItem, ImportedScene } from '../kit/importer.ts';
import { countTriangles, type ImportedModel, type MeshPart, type ModelClip } from '../kit/model.ts';
import { matrixOf, trsOf } from '../kit/trs.ts';
import { checkLimit, MAX_TRIANGLES } from '../kit/validate.ts';
import { Library } from '../models/library.ts';
import { rigging } from '../models/rigOfModel.ts';
import { turnsOwnAxes } from './convert.ts';

/** A transform of the stage, for right-handed geometry. */
export function rightHanded(transform: Transform): Matrix4 {
  const m = mirrorTransform(newTransform(), transform);
  return new Matrix4().set(m[0], m[3], m[6], m[9], m[1], m[4], m[7], m[10], m[2], m[5], m[8], m[11], 0, 0, 0, 1);
}

function solid(parts: MeshPart[] = []): boolean {
  return parts.some(({ positions, indices }) => (indices ?? positions).length > 0);
}

/** Puts models side by side under nodes with these matrices. Clips of one name become one. */
function nested(models: [ImportedModel, Matrix4][]): ImportedModel {
  const whole: ImportedModel = { nodes: [], clips: [] };
  const playing = models.map(([model]) => model.playing).find(Boolean);
  for (const [{ nodes, clips }, matrix] of models) {
    const first = whole.nodes.push({ name: 'Model', rest: trsOf(matrix) });
    for (const { parent = -1, skin, ...node } of nodes) {
      const joints = skin?.joints.map((joint) => first + joint) ?? [];
      whole.nodes.push({ ...node, parent: first + parent, skin: skin && { ...skin, joints } });
    }
    for (const clip of clips) {
      const tracks = clip.tracks.map((track) => ({ ...track, node: first + track.node }));
      const same = models.length > 1 ? whole.clips.find(({ name }) => name === clip.name) : undefined;
      const own: ModelClip = same ?? whole.clips[whole.clips.push({ ...clip, tracks: [] }) - 1];
      own.tracks = own.tracks.concat(tracks);
      if (clip === playing) whole.playing = own;
    }
  }
  return whole;
}

/** Each item's model, in metres and the item's own space. `growth` is from `foldUnitScales`. Equal ones are one object. */
export function placedModels(
  { items, metresPerUnit, up }: ImportedScene,
  growth: number[],
): (ImportedModel | undefined)[] {
  const placed = new Map<object, Map<string, ImportedModel>>();
  return items.map((item, index) => {
    const source = item.type === 'model' ? (item.model ?? (solid(item.parts) ? item.parts : undefined)) : undefined;
    if (!source) return undefined;
    const [size, turned] = [metresPerUnit * growth[index], up === 'Z' && turnsOwnAxes(item)];
    const variants = placed.get(source) ?? new Map<string, ImportedModel>();
    const matrix = new Matrix4().makeScale(size, size, size);
    if (turned) matrix.multiply(new Matrix4().set(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1));
    const model =
      variants.get(`${size} ${turned}`) ??
      (Array.isArray(source)
        ? { nodes: [{ name: '', rest: trsOf(matrix), parts: source }], clips: [] }
        : nested([[source, matrix]]));
    placed.set(source, variants.set(`${size} ${turned}`, model));
    return model;
  });
}

/** A copy of a part, moved by a matrix. Its fronts stay fronts if that mirrors it. */
function movedPart(part: MeshPart, matrix: Matrix4): MeshPart {
  const positions = part.positions.slice();
  new BufferAttribute(positions, 3).applyMatrix4(matrix);
  const normals = part.normals?.slice();
  if (normals) new BufferAttribute(normals, 3).applyNormalMatrix(new Matrix3().getNormalMatrix(matrix));
  const moved = { ...part, positions, normals, tangents: undefined };
  if (matrix.determinant() >= 0) return moved;
  return {
    ...moved,
    indices: (part.indices ?? new Uint32Array(positions.length / 3).map((_, index) => index)).toReversed(),
  };
}

/** The models of some items as one, as they stand at a time. */
export function joinedModel(scene: ImportedScene, items: Item[], models: (ImportedModel | undefined)[]): ImportedModel {
  const stage = new Stage(items);
  const moving: [ImportedModel, Matrix4][] = [];
  const parts: MeshPart[] = [];
  let triangles = 0;
  models.forEach((model, index) => {
    if (!model) return;
    const world = rightHanded(stage.world(items[index].id, scene.range?.start ?? 0));
    if (scene.items[index].model) return void moving.push([model, world]);
    world.multiply(matrixOf(model.nodes[0].rest));
    for (const part of model.nodes[0].parts ?? []) {
      checkLimit((triangles += countTriangles(part)), MAX_TRIANGLES, 'triangles');
      parts.push(movedPart(part, world));
    }
  });
  if (parts.length + moving.length === 0) throw new UserError('it holds no geometry');
  const joined = nested(moving);
  if (parts.length > 0) joined.nodes.push({ name: 'Set', rest: NO_TRS, parts });
  return joined;
}

/** Stores each model once, and tells the items where theirs are. */
export async function storeModels(
  items: Item[],
  models: (ImportedModel | undefined)[],
  { note, progress }: { note: (text: string) => void; progress: (done: number) => void },
): Promise<Asset[]> {
  const library = new Library(note);
  const stored = new Map<ImportedModel, { part: number; rigged: ReturnType<typeof rigging> }>();
  for (const [index, model] of models.entries()) {
    progress(index / models.length);
    if (!model || stored.has(model)) continue;
    const cached = model.clips.flatMap(({ tracks }) =>
      tracks.flatMap(({ path, node }) => (path === 'points' ? node : [])),
    );
    stored.set(model, { part: await library.add(model.nodes, new Set(cached)), rigged: rigging(model) });
  }
  if (stored.size === 0) return [];
  const geometry = await library.asset();
  const rigs = new Map<string, Rig>();
  items.forEach((item, index) => {
    const own = stored.get(models[index] as ImportedModel);
    if (!own) return;
    Object.assign(item.properties, { Asset: geometry.id }, own.part > 0 && { Part: own.part });
    Object.assign(item, own.rigged?.fields);
    if (own.rigged) rigs.set(item.id, own.rigged.rig);
  });
  for (const item of items.filter(({ type }) => type === 'joint')) {
    // Its model's first node is the one that converts it.
    const node = rigs.get(item.parent ?? '')?.nodes[Number(item.properties.Joint) + 1];
    item.properties.Joint = node?.name ?? '';
  }
  return [geometry, ...[...stored.values()].flatMap(({ rigged }) => rigged?.asset ?? [])];
}

/** A joint's socket faces the way that its model does, which is the other way round from the file's axes. */
export function turnMounts(items: ImportedItem[]): void {
  for (const item of items)
    if (items[item.parent ?? -1]?.type === 'joint') item.pivot = { position: [0, 0, 0], rotation: [180, 0, 0] };
}
