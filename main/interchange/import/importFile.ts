/** All of an import that needs no project: reading, checking, converting and packing. */
import type { Encoding } from '../../../core/base/encodings.ts';
import { messageOf, UserError } from '../../../core/base/errors.ts';
import type { Vec3 } from '../../../core/math/scalar.ts';
import { decodeRig } from '../../../core/model/rig.ts';
import type { Item } from '../../../core/scene/item.ts';
import { FOCAL_LENGTH, focalLengthPerZoom } from '../../../core/scene/lens.ts';
import type { FrameRate } from '../../../core/time/frameRate.ts';
import type { Asset } from '../../store/batch.ts';
import { Decoding } from '../kit/decoding.ts';
import type { ImportedScene, Importer, SourceFile } from '../kit/importer.ts';
import type { ImportedModel } from '../kit/model.ts';
import { findReferenced, readSourceFile } from '../kit/sourceFiles.ts';
import { checkLimit, countKeys, MAX_KEYS, validateScene } from '../kit/validate.ts';
import { withLimbs } from '../models/limbs.ts';
import { withClipsOf } from '../models/retarget.ts';
import { rigOfModel, storedRig } from '../models/rigOfModel.ts';
import { scaleChannel, swapChannels, toMetres, toYUp } from './convert.ts';
import { joinedModel, placedModels, storeModels, turnMounts } from './models.ts';
import { Notes } from './notes.ts';
import { linkedItems } from './placement.ts';
import { sizeOf } from './size.ts';
import { skeletonOf } from './skeleton.ts';
import { stageItems } from './stageItems.ts';
import { foldUnitScales } from './unitScales.ts';

export interface ImportRequest {
  path: string;
  /** `object` joins all geometry into one model; `motion` leaves geometry out; `clips` adds the file's to `rig`. */
  as: 'scene' | 'object' | 'motion' | 'clips';
  frameRate: FrameRate;
  takenNames: string[];
  /** The height in metres of the sensor that a bare focal length is for. */
  apertureHeight: number;
  contentFolder?: string;
  metresPerUnit?: number;
  up?: 'Y' | 'Z';
  encoding?: Encoding;
  /** For an object: the layer wanted, if the file has it. */
  layer?: number;
  /** For clips: the stored rig of the model that is to play them. The one item that comes back has the new one. */
  rig?: Uint8Array;
  /** The id of the link that the items are to belong to. */
  link?: string;
}

export interface ImportLoad extends Omit<ImportedScene, 'items'> {
  items: Item[];
  assets: Asset[];
  notes: string[];
  /** Metres. */
  size?: Vec3;
  /** The other files that were read. */
  files: string[];
}

type Progress = (done: number) => void;

/** The share of the work that is reading. */
const READING = 0.7;
/** Clip names that applications give to any animation. */
const UNTELLING = /^(mixamo\.com|take \d+|(.*\|)?mixamo\.com.*|clip \d+|animation|scene)$/i;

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

/** A scene in the stage's unit and axes. The lists go index for index. */
interface Converted {
  scene: ImportedScene;
  items: Item[];
  models: (ImportedModel | undefined)[];
}

/** Runs a reader, and again if the names that it met show that the first was decoded wrongly. */
async function runReader(
  importer: Importer,
  file: SourceFile,
  decoding: Decoding,
  request: ImportRequest,
  progress: Progress,
): Promise<{ read: ImportedScene; notes: Notes; files: string[] }> {
  if (file.bytes.length === 0) throw new UserError('it is empty');
  // Many materials may name one picture.
  const files = new Map<string, SourceFile>();
  const run = async (notes = new Notes()): Promise<{ read: ImportedScene; notes: Notes }> => ({
    notes,
    read: await importer.read(file, {
      frameRate: request.frameRate,
      find(reference, from) {
        const found = findReferenced(reference, from.path, request.contentFolder);
        if (found !== undefined && !files.has(found)) files.set(found, readSourceFile(found, decoding));
        return files.get(found ?? '');
      },
      note: notes.add,
      progress: (done) => progress(done * READING),
    }),
  });
  const first = await run();
  const result = decoding.reconsider() ? await run() : first;
  const assumption = decoding.assumption();
  if (assumption) result.notes.add(assumption);
  return { ...result, files: [...files.keys()] };
}

function convertScene(read: ImportedScene, request: ImportRequest, notes: Notes): Converted {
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
  turnMounts(scene.items);
  const models = placedModels(scene, foldUnitScales(scene, read.metresPerUnit));
  return { scene, models, items: stageItems(scene.items, request.takenNames, notes.add) };
}

/** All of a file as one model. A bare skeleton gets limbs. */
function oneModel(
  { scene, items, models }: Converted,
  { stem }: SourceFile,
  request: ImportRequest,
  notes: Notes,
): ImportedModel {
  const figure = models.some(Boolean) ? undefined : withLimbs(skeletonOf(scene, items, stem, request.frameRate));
  if (figure) return figure;
  const { layer } = request;
  const layered = layer !== undefined && scene.items.some(({ source }) => source?.layer === layer);
  const wanted = models.map((model, index) =>
    layered && scene.items[index].source?.layer !== layer ? undefined : model,
  );
  const joined = joinedModel(scene, items, wanted);
  if (items.some(({ type, envelopes }) => type === 'camera' || type === 'light' || Object.keys(envelopes).length > 0))
    notes.add('Only the geometry was taken. Import brings cameras, lights and motion too.');
  return joined;
}

/** The first model that has clips, or else the file's nulls. */
function clipsIn(
  { scene, items, models }: Converted,
  { stem }: SourceFile,
  request: ImportRequest,
  notes: Notes,
): ImportedModel {
  const animated = models.filter((model) => model?.clips.length);
  if (animated.length > 1)
    notes.add(`Of the file's ${animated.length} models with clips, those of the first were taken.`);
  const { nodes, clips } = animated.at(0) ?? skeletonOf(scene, items, stem, request.frameRate);
  return { nodes, clips: clips.map((clip) => (UNTELLING.test(clip.name) ? { ...clip, name: stem } : clip)) };
}

async function load(
  importer: Importer,
  file: SourceFile,
  decoding: Decoding,
  request: ImportRequest,
  progress: Progress,
): Promise<ImportLoad> {
  const { read: given, notes, files } = await runReader(importer, file, decoding, request, progress);
  const read = convertScene(given, request, notes);
  const { metresPerUnit, up, frameRate, range, camera } = read.scene;
  const single = (): Item[] =>
    stageItems([{ name: file.stem, type: 'model', source: { path: file.path } }], request.takenNames, notes.add);
  if (request.as === 'clips') {
    const target = decodeRig(request.rig as Uint8Array);
    const { summary, asset } = storedRig(
      withClipsOf(rigOfModel(clipsIn(read, file, request, notes)), target, notes.add),
    );
    return {
      metresPerUnit,
      up,
      items: [{ ...single()[0], rig: summary }],
      assets: [asset],
      files,
      notes: notes.list(),
    };
  }
  const whole = request.as !== 'object';
  const [items, models] = whole
    ? [read.items, request.as === 'scene' ? read.models : []]
    : [single(), [oneModel(read, file, request, notes)]];
  const packing = { note: notes.add, progress: (done: number): void => progress(READING + (1 - READING) * done) };
  const assets = await storeModels(items, models, packing);
  const size = sizeOf(items, models, range?.start ?? 0, notes.add);
  const timing = whole ? { frameRate, range, camera } : items[0].strips?.length ? { frameRate, range } : {};
  return {
    metresPerUnit,
    up,
    ...timing,
    items: request.link ? linkedItems(items, request.link) : items,
    assets,
    size,
    files,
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
  const decoding = new Decoding(request.encoding);
  const file = readSourceFile(path, decoding);
  try {
    return await load(importer, file, decoding, request, progress);
  } catch (error) {
    const [cause] = messageOf(error).split('\n');
    const told =
      error instanceof UserError ? cause.replace(/\.$/, '') : `it could not be read (${cause.slice(0, 200)})`;
    throw new UserError(`Cannot import ${path}: ${told}.`, { cause: error });
  }
}
