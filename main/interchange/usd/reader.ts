import { clamp } from '../../../core/math/scalar.ts';
import { parseFrameRate } from '../../../core/time/frameRate.ts';
import type { ImportContext, ImportedScene, SourceFile } from '../kit/importer.ts';
import { ALWAYS, sampledItems, type SampledNode } from '../kit/sampledScene.ts';
import { Composer } from './compose.ts';
import type { StageContext } from './context.ts';
import { isDefined, isStandIn, showingOf } from './drawn.ts';
import { Fixtures } from './fixtures.ts';
import { Geometries, isGeometry } from './geometry.ts';
import { Instancers } from './instancers.ts';
import { Layers } from './layers.ts';
import { displayName, numbersOf, withAllBelow, type Prim } from './prim.ts';
import { Skeletons } from './skeletons.ts';
import { motionOf } from './transforms.ts';

const GROUPS = new Set(['', 'Xform', 'Scope', 'SkelRoot', 'Skeleton']);
/** These only serve other prims. */
const HELPERS = new Set(['Material', 'Shader', 'NodeGraph', 'GeomSubset', 'SkelAnimation', 'BlendShape']);

function onlyServes({ type, children }: Prim): boolean {
  return (
    HELPERS.has(type) || ((type === 'Scope' || (type === '' && children.length > 0)) && children.every(onlyServes))
  );
}

function nodesOf(stage: Prim, context: StageContext): SampledNode[] {
  const { note } = context;
  const nodes: SampledNode[] = [];
  const [fixtures, geometries] = [new Fixtures(context), new Geometries(context)];
  const instancers = new Instancers(geometries, context);
  const skeletons = new Skeletons(withAllBelow(stage), nodes, context);
  const meshes = new Map<Prim, SampledNode>();
  const add = (prim: Prim, parent: number | undefined): void => {
    if (!isDefined(prim) || onlyServes(prim)) return;
    const instancer = prim.type === 'PointInstancer';
    if ((instancer || isGeometry(prim)) && isStandIn(prim, note)) return;
    const motion = motionOf(prim, context);
    const node: SampledNode = {
      ...{ name: displayName(prim), parent: motion.reset ? undefined : parent, motion, item: fixtures.itemOf(prim) },
      showing: showingOf(prim, context, parent === undefined ? ALWAYS : nodes[parent].showing),
    };
    const index = nodes.push(node) - 1;
    if (instancer) node.model = instancers.modelOf(prim);
    else if (isGeometry(prim)) meshes.set(prim, Object.assign(node, geometries.of(prim)));
    else if (!node.item && !GROUPS.has(prim.type)) note(`Prims of the type ${prim.type} became nulls.`);
    if (prim.type === 'Skeleton') skeletons.add(prim, index);
    if (prim.metadata.clips) note('Animation in value clips was left out. Flatten the stage to bring it.');
    if ([...prim.attributes.keys()].some((name) => name.startsWith('material:binding:collection')))
      note('Materials that are bound through collections were left out.');
    if (!instancer) for (const child of prim.children) add(child, index);
  };
  for (const prim of stage.children) add(prim, undefined);
  for (const [prim, node] of meshes) if (node.parts?.length) skeletons.bind(prim, node);
  skeletons.noteLeftOut();
  return nodes;
}

export function readUsd(file: SourceFile, context: ImportContext): ImportedScene {
  const layers = new Layers(file, context);
  const composer = new Composer(layers, context);
  const [stage, { codesPerSecond }] = [composer.stage(), composer];
  const setting = (name: string): number | undefined => numbersOf(stage.metadata[name]).find((value) => value > 0);
  const metresPerUnit = setting('metersPerUnit') ?? 0.01;
  const fps = clamp(setting('framesPerSecond') ?? codesPerSecond, 1, 1000);
  const ids = new Map<object, number>();
  const nodes = nodesOf(stage, {
    ...{ note: context.note, metresPerUnit, codesPerSecond, codesPerFrame: codesPerSecond / fps },
    find: (asset, from) => layers.find(asset, from),
    idOf: (value) => ids.get(value) ?? ids.set(value, ids.size).size - 1,
  });
  const [start, end] = ['startTimeCode', 'endTimeCode'].map(
    (name) => numbersOf(stage.metadata[name])[0] / codesPerSecond,
  );
  return {
    items: sampledItems(file.stem, nodes, context),
    metresPerUnit,
    up: stage.metadata.upAxis === 'Z' ? 'Z' : 'Y',
    scalesUnits: true,
    ...(start < end && { range: { start, end }, frameRate: parseFrameRate(String(fps)) }),
  };
}
