import { parseFrameRate, type FrameRate } from '../../../core/time/frameRate.ts';
import { assembleItems, type Assembled } from '../kit/assemble.ts';
import type { ImportContext, ImportedItem, ImportedScene, SourceFile } from '../kit/importer.ts';
import { checkLimit, countKeys, MAX_KEYS } from '../kit/validate.ts';
import { readTakes, type Take } from './animation.ts';
import { clipOf } from './clips.ts';
import { readDocument, type FbxDocument } from './document.ts';
import { CUSTOM_TIME_MODE, TIME_MODES } from './format.ts';
import { placeModels } from './hierarchy.ts';
import { itemOf, takesOf } from './items.ts';
import { Materials } from './materials.ts';
import { Meshes } from './meshes.ts';
import { readNodes, type FbxNode } from './nodes.ts';
import { axesOf } from './transforms.ts';

function frameRateOf({ settings }: FbxDocument): FrameRate | undefined {
  const mode = settings.number('TimeMode', 0);
  const fps = mode === CUSTOM_TIME_MODE ? settings.number('CustomFrameRate', 0) : (TIME_MODES.get(mode) ?? 0);
  return fps >= 1 && fps <= 1000 ? parseFrameRate(String(fps)) : undefined;
}

function rangeOf(takes: Take[]): ImportedScene['range'] {
  const ends = takes.flatMap(({ range }) => (range ? [range.start, range.end] : [])).sort((a, b) => a - b);
  return ends.length > 0 ? { start: ends[0], end: ends[ends.length - 1] } : undefined;
}

function setTargets(nodes: FbxNode[], { items, indices }: Assembled, note: ImportContext['note']): void {
  const byModel = new Map([...indices].map(([node, item]) => [nodes[node].placed?.model, item]));
  for (const [node, item] of indices) {
    const { placed } = nodes[node];
    const target = placed?.model.links.find(({ property }) => property === 'LookAtProperty')?.source;
    if (!target || !placed.standsAlone) continue;
    items[item].target = byModel.get(target);
    if (!byModel.has(target)) note('Cameras and lights that aim at a part of a character lost that aim.');
  }
}

export function readFbx(file: SourceFile, context: ImportContext): ImportedScene {
  const { note } = context;
  const document = readDocument(file);
  const { objects, settings } = document;
  const fromBlender = document.creator.startsWith('Blender');
  const frameRate = frameRateOf(document);
  const { up, matrix: axes } = axesOf(settings);
  if (axes.determinant() < 0) note('The file is left-handed, so its top items were mirrored.');
  if (objects.some(({ kind }) => kind === 'Constraint')) note('Constraints were left out.');

  const takes = readTakes(document, frameRate ?? context.frameRate, note);
  const materials = new Materials(document, file, context);
  const nodes = readNodes({
    ...{ note, axes, takes, rest: takes.rest, placed: placeModels(objects, axes, note) },
    progress: (done) => context.progress(done / 2),
    meshes: new Meshes(materials, fromBlender, note),
    movesSkins: document.application === 'Maya',
  });
  materials.noteLeftOut();

  const played = new Set(takes.all.slice(0, 1));
  const passedOver = new Set<Take>();
  let keys = 0;
  const itemsOf = (index: number): ImportedItem[] => {
    const { node, placed } = nodes[index];
    if (!placed) return [{ name: node.name, type: 'null' }];
    const own = takesOf(placed, takes);
    const take = (takes.hasCurrent ? undefined : own.at(0)) ?? takes.all.at(0) ?? takes.rest;
    played.add(take);
    for (const other of own) if (other !== take && (placed.standsAlone || placed.moves(other))) passedOver.add(other);
    const item = itemOf(placed, node.parts !== undefined, { take, note, fromBlender });
    checkLimit((keys += countKeys([item])), MAX_KEYS, 'keys');
    return [item];
  };
  const assembled = assembleItems(
    {
      name: file.stem,
      nodes: nodes.map(({ node }) => node),
      clips: takes.all.map((take) => clipOf(take, nodes, note)),
      playsFirstOnly: takes.hasCurrent,
      itemsOf,
    },
    { note, progress: (done) => context.progress((1 + done) / 2) },
  );
  setTargets(nodes, assembled, note);
  const quoted = (names: string[]): string => [...new Set(names)].map((name) => JSON.stringify(name)).join(', ');
  if (passedOver.size > 0)
    note(
      `Cameras, lights and nulls hold one take. Left out for them: ${quoted([...passedOver].map(({ name }) => name))}.`,
    );
  // Blender keys each blend shape a second time, under the shape's name.
  const shapes = new Set(objects.flatMap(({ subtype, name }) => (subtype === 'BlendShapeChannel' ? name : [])));
  const unread = takes.all
    .flatMap((take) => (passedOver.has(take) ? [] : take.unread))
    .filter((name) => !shapes.has(name));
  if (unread.length > 0) note(`Animation of ${quoted(unread)} was left out.`);

  const { items } = assembled;
  const range = rangeOf([...played]);
  const camera = items.findIndex(({ type, name }) => type === 'camera' && name === settings.values('DefaultCamera')[0]);
  return {
    items,
    metresPerUnit: settings.number('UnitScaleFactor', 1) / 100,
    up,
    scalesUnits: true,
    ...(range && { frameRate, range }),
    ...(camera >= 0 && { camera }),
  };
}
