/** All of an import that needs no project: reading, checking, converting and packing. */
import { Matrix4 } from 'three';
import { messageOf, UserError } from '../../../core/base/errors.ts';
import type { Item } from '../../../core/scene/item.ts';
import { FOCAL_LENGTH, focalLengthPerZoom } from '../../../core/scene/lens.ts';
import { Stage } from '../../../core/scene/stage.ts';
import type { FrameRate } from '../../../core/time/frameRate.ts';
import type { Asset } from '../../store/batch.ts';
import type { ImportedItem, ImportedScene, Importer, MeshPart, SourceFile } from '../kit/importer.ts';
import { findReferenced, readSourceFile } from '../kit/sourceFiles.ts';
import { checkLimit, countKeys, MAX_KEYS, MAX_TRIANGLES, validateScene } from '../kit/validate.ts';
import { scaleChannel, swapChannels, toMetres, toYUp, turnsOwnAxes } from './convert.ts';
import { modelAsset, placePart } from './modelAsset.ts';
import { Notes } from './notes.ts';
import { stageItems } from './stageItems.ts';

export interface ImportRequest {
  path: string;
  /** `object` joins all geometry into one model; `motion` leaves geometry out. */
  as: 'scene' | 'object' | 'motion';
  frameRate: FrameRate;
  takenNames: string[];
  /** The height in metres of the sensor that a bare focal length is for. */
  apertureHeight: number;
  contentFolder?: string;
  metresPerUnit?: number;
  up?: 'Y' | 'Z';
  /** For an object: the layer wanted, if the file has it. */
  layer?: number;
}

export interface ImportLoad extends Omit<ImportedScene, 'items'> {
  items: Item[];
  assets: Asset[];
  notes: string[];
}

type Progress = (done: number) => void;

/** The share of the work that is reading. */
const READING = 0.7;
const MAX_ASSET_BYTES = 900 * 2 ** 20;
const MIRROR = new Matrix4().makeScale(1, 1, -1);

function solidParts({ type, parts = [] }: ImportedItem): MeshPart[] {
  return type === 'model' ? parts.filter(({ positions, indices }) => (indices ?? positions).length > 0) : [];
}

/** From the file's geometry to the converted item's own space. */
function geometryMatrix(item: ImportedItem, { metresPerUnit: size, up }: ImportedScene): Matrix4 {
  const matrix = new Matrix4().makeScale(size, size, size);
  if (up === 'Y' || !turnsOwnAxes(item)) return matrix;
  return matrix.multiply(new Matrix4().set(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1));
}

function convert(scene: ImportedScene, { frameRate, apertureHeight }: ImportRequest): void {
  let keys = 0;
  for (const item of scene.items) {
    if (item.values?.[FOCAL_LENGTH.name] !== undefined) {
      scaleChannel(item, FOCAL_LENGTH.name, 1 / focalLengthPerZoom(item.values.ApertureHeight ?? apertureHeight));
      swapChannels(item, FOCAL_LENGTH.name, 'ZoomFactor');
    }
    toMetres(item, scene.metresPerUnit);
    if (scene.up === 'Z')
      toYUp(item, scene.items[item.parent ?? -1], { rate: scene.frameRate ?? frameRate, range: scene.range });
    checkLimit((keys += countKeys([item])), MAX_KEYS, 'keys');
  }
}

/** Stores each model's geometry, once for those that share it, and gives the items their assets' ids. */
async function packModels(scene: ImportedScene, items: Item[], progress: Progress): Promise<Asset[]> {
  const packed = [new Map<unknown, Asset>(), new Map<unknown, Asset>()];
  let bytes = 0;
  for (const [index, item] of scene.items.entries()) {
    progress(READING + ((1 - READING) * index) / items.length);
    const parts = solidParts(item);
    if (parts.length === 0) continue;
    const alike = packed[Number(scene.up === 'Z' && turnsOwnAxes(item))];
    let asset = alike.get(item.parts);
    if (!asset) {
      const matrix = geometryMatrix(item, scene);
      alike.set(item.parts, (asset = await modelAsset(parts.map((part) => placePart(part, matrix)))));
      checkLimit((bytes += asset.data.length), MAX_ASSET_BYTES, 'bytes of geometry and pictures');
    }
    items[index].properties.Asset = asset.id;
  }
  return packed.flatMap((assets) => [...assets.values()]);
}

/** The geometry of a scene as it stands at its start. */
function joinedParts(scene: ImportedScene, items: Item[], layer: number | undefined): MeshPart[] {
  const stage = new Stage(items);
  const layered = layer !== undefined && scene.items.some(({ source }) => source?.layer === layer);
  let triangles = 0;
  const parts = scene.items.flatMap((item, index) => {
    if (layered && item.source?.layer !== layer) return [];
    const m = stage.world(items[index].id, scene.range?.start ?? 0);
    const world = new Matrix4().set(
      m[0],
      m[3],
      m[6],
      m[9],
      m[1],
      m[4],
      m[7],
      m[10],
      m[2],
      m[5],
      m[8],
      m[11],
      0,
      0,
      0,
      1,
    );
    world.premultiply(MIRROR).multiply(MIRROR).multiply(geometryMatrix(item, scene));
    return solidParts(item).map((part) => {
      checkLimit((triangles += (part.indices?.length ?? part.positions.length / 3) / 3), MAX_TRIANGLES, 'triangles');
      return placePart(part, world);
    });
  });
  if (parts.length === 0) throw new UserError('it holds no geometry');
  return parts;
}

async function load(
  importer: Importer,
  file: SourceFile,
  request: ImportRequest,
  progress: Progress,
): Promise<ImportLoad> {
  if (file.bytes.length === 0) throw new UserError('it is empty');
  const notes = new Notes();
  const read = await importer.read(file, {
    frameRate: request.frameRate,
    find(reference, from) {
      const found = findReferenced(reference, from.path, request.contentFolder);
      return found === undefined ? undefined : readSourceFile(found);
    },
    note: notes.add,
    progress: (done) => progress(done * READING),
  });
  const scene: ImportedScene = {
    ...read,
    // A reader's items may share tables, and converting changes them in place.
    items: read.items.map((item) => ({
      ...item,
      values: { ...item.values },
      envelopes: { ...item.envelopes },
      properties: { ...item.properties },
    })),
    metresPerUnit: request.metresPerUnit ?? read.metresPerUnit,
    up: request.up ?? read.up,
  };
  validateScene(scene);
  convert(scene, request);
  const items = stageItems(scene.items, request.takenNames, notes.add);
  if (request.as !== 'object') {
    const assets = request.as === 'scene' ? await packModels(scene, items, progress) : [];
    return { ...scene, items, assets, notes: notes.list() };
  }
  const asset = await modelAsset(joinedParts(scene, items, request.layer));
  if (items.some(({ type, envelopes }) => type === 'camera' || type === 'light' || Object.keys(envelopes).length > 0))
    notes.add('Only the geometry was taken. Import brings cameras, lights and motion too.');
  const model: ImportedItem = {
    name: file.stem,
    type: 'model',
    source: { path: file.path },
    properties: { Asset: asset.id },
  };
  const { metresPerUnit, up } = scene;
  return {
    items: stageItems([model], request.takenNames, notes.add),
    assets: [asset],
    metresPerUnit,
    up,
    notes: notes.list(),
  };
}

/** A failure names the file and the cause. */
export async function importFile(
  importers: readonly Importer[],
  request: ImportRequest,
  progress: Progress,
): Promise<ImportLoad> {
  const { path } = request;
  const importer = importers.find(({ extensions }) => extensions.some((end) => path.toLowerCase().endsWith(`.${end}`)));
  if (!importer) {
    const known = importers.flatMap(({ extensions }) => extensions).join(', .');
    throw new UserError(`Cannot import ${path}: its name does not end in one of .${known}.`);
  }
  const file = readSourceFile(path);
  try {
    return await load(importer, file, request, progress);
  } catch (error) {
    const [cause] = messageOf(error).split('\n');
    const told =
      error instanceof UserError ? cause.replace(/\.$/, '') : `it could not be read (${cause.slice(0, 200)})`;
    throw new UserError(`Cannot import ${path}: ${told}.`, { cause: error });
  }
}
