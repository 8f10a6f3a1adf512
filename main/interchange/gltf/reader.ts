import type { GLTF, Node } from '@gltf-transform/core';
import { z } from 'zod';
import type { Track } from '../../../core/model/rig.ts';
import { sceneSchema } from '../../../core/project/project.ts';
import { formatFrameRate, framesPerSecond } from '../../../core/time/frameRate.ts';
import { assembleItems, type SourceClip } from '../kit/assemble.ts';
import { gltfNodeReader } from '../kit/gltfNodes.ts';
import type { ImportContext, ImportedScene, SourceFile } from '../kit/importer.ts';
import { rateOfKeys } from '../kit/keyRate.ts';
import { LIGHTS } from './container.ts';
import { Curve, keyTimer, readAnimations, type GltfAnimation, type Sampler } from './curves.ts';
import { readDocument } from './document.ts';
import { isHidden, ItemReader, visibilityPointer } from './items.ts';

/** What our own files carry in their extras. */
const sceneExtras = z.object({ frameRate: sceneSchema.shape.frameRate.unwrap(), frameAtTimeZero: z.int() }).partial();

const MOTION = ['translation', 'rotation', 'scale'] as const;
const INTERPOLATIONS: Record<string, Track['interpolation'] | undefined> = { STEP: 'step', CUBICSPLINE: 'cubic' };

/** What plays when the file is opened: for each property, the first animation that drives it. */
function playingOf(all: GltfAnimation[]): Sampler[] {
  return [...new Map(all.toReversed().flatMap(({ samplers }) => [...samplers])).values()];
}

/** A file's animations, as clips for models and as curves for items. It keeps count of what neither has taken. */
class Animations {
  readonly #all: GltfAnimation[];
  readonly #timeOf: (stored: number) => number;
  readonly #times = new Map<Float32Array, number[]>();
  readonly #curves = new Map<string, Curve>();
  readonly #taken = new Set<Sampler>();

  constructor(all: GltfAnimation[], timeOf: (stored: number) => number) {
    this.#all = all;
    this.#timeOf = timeOf;
  }

  /** The first animation to drive a property keeps it. */
  readonly curve = (pointer: string): Curve | undefined => {
    const sampler = this.#all.find(({ samplers }) => samplers.has(pointer))?.samplers.get(pointer);
    if (sampler && !this.#curves.has(pointer)) {
      const { times, values, interpolation } = this.#take(sampler);
      this.#curves.set(pointer, new Curve(times, values, interpolation, pointer.endsWith('/rotation')));
    }
    return this.#curves.get(pointer);
  };

  isContested(node: number): boolean {
    return MOTION.some((path) => this.#all.filter(({ samplers }) => samplers.has(`/nodes/${node}/${path}`)).length > 1);
  }

  /** `nodeAt` gives a node's index in the file, and how many morphs it has. */
  clips(nodeAt: (place: number) => [index: number, morphs: number]): SourceClip[] {
    return this.#all.map(({ name, samplers }) => ({
      name,
      tracksOf: (place, motion) => {
        const [index, morphs] = nodeAt(place);
        const read = (path: Track['path'], pointer: string): ReturnType<SourceClip['tracksOf']> => {
          const sampler = samplers.get(pointer);
          if (!sampler) return [];
          const { times, values, interpolation } = this.#take(sampler);
          return [{ path, times, values, interpolation: INTERPOLATIONS[interpolation] ?? 'linear' }];
        };
        const weights = (morphs > 0 ? read('weight', `/nodes/${index}/weights`) : []).flatMap((track) =>
          Array.from({ length: morphs }, (_, morph) => {
            return { ...track, morph, values: track.values.filter((_, at) => at % morphs === morph) };
          }),
        );
        if (!motion) return weights;
        const moves = MOTION.flatMap((path) => read(path, `/nodes/${index}/${path}`));
        return [...moves, ...weights, ...read('visible', visibilityPointer(index))];
      },
    }));
  }

  get range(): ImportedScene['range'] {
    const ends = playingOf(this.#all)
      .flatMap(({ times }) => [times[0], times[times.length - 1]])
      .sort((a, b) => a - b);
    const [start, end] = [ends[0], ends[ends.length - 1]].map(this.#timeOf);
    return start < end ? { start, end } : undefined;
  }

  noteLeftOut(note: ImportContext['note']): void {
    for (const { name, samplers } of this.#all) {
      for (const [pointer, sampler] of samplers) {
        if (this.#taken.has(sampler)) continue;
        note(
          this.#curves.has(pointer)
            ? `The animation "${name}" drives what an earlier one does, and was left out there.`
            : `The animation of ${pointer.replace(/\/\d+/g, '')} was left out.`,
        );
      }
    }
  }

  #take(sampler: Sampler): Omit<Sampler, 'times'> & { times: number[] } {
    this.#taken.add(sampler);
    const times = this.#times.get(sampler.times) ?? Array.from(sampler.times, this.#timeOf);
    this.#times.set(sampler.times, times);
    return { ...sampler, times };
  }
}

const withAllBelow = (node: Node): Node[] => [node, ...node.listChildren().flatMap(withAllBelow)];

export async function readGltf(file: SourceFile, context: ImportContext): Promise<ImportedScene> {
  const { document, json } = await readDocument(file, context);
  const root = document.getRoot();
  const scene = root.getDefaultScene() ?? root.listScenes().at(0);
  if (root.listScenes().length > 1) context.note('Only the default scene was read.');
  const { frameRate: stated, frameAtTimeZero = 0 } = sceneExtras.safeParse(scene?.getExtras()).data ?? {};
  const given = readAnimations(document, json);
  const keyTimes = playingOf(given).map(({ times }) => times);
  const frameRate = stated ?? rateOfKeys(keyTimes, context.frameRate);
  const rate = frameRate ?? context.frameRate;
  if (!stated && framesPerSecond(rate) !== framesPerSecond(context.frameRate))
    context.note(`glTF states no frame rate. Its keys lie on the frames of ${formatFrameRate(rate)} fps.`);
  const animations = new Animations(given, keyTimer(rate, frameAtTimeZero));

  const indices = new Map(root.listNodes().map((node, index) => [node, index]));
  const shown = (scene?.listChildren() ?? root.listNodes().filter((node) => !node.getParentNode())).flatMap(
    withAllBelow,
  );
  const stored = (node: Node): [number, GLTF.INode] => {
    const index = indices.get(node) as number;
    return [index, (json.nodes as GLTF.INode[])[index]];
  };
  const lineage = (node: Node | null): [number, GLTF.INode][] =>
    node ? [stored(node), ...lineage(node.getParentNode())] : [];
  const nodes = gltfNodeReader(context.note)(shown).map((read, place) => {
    const node = shown[place];
    const [index, own] = stored(node);
    return {
      ...read,
      name: read.name || node.getCamera()?.getName() || `Node ${index}`,
      hidden: isHidden(own),
      standsAlone: node.getCamera() !== null || node.getExtension(LIGHTS) !== null,
      // Keys hold one animation, which is all that a rig with nothing to draw needs.
      articulated: animations.isContested(index) && withAllBelow(node).some((below) => below.getMesh()),
    };
  });
  const reader = new ItemReader(shown, context, rate, animations.curve);
  const { items } = assembleItems(
    {
      name: file.stem,
      nodes,
      clips: animations.clips((place) => [stored(shown[place])[0], nodes[place].parts?.at(0)?.morphs?.length ?? 0]),
      itemsOf: (place) => reader.read(shown[place], nodes[place].name, lineage(shown[place])),
    },
    context,
  );
  animations.noteLeftOut(context.note);
  return { items, metresPerUnit: 1, up: 'Y', frameRate, range: animations.range, scalesUnits: true };
}
