/** A PointInstancer is one model, with a node for each mesh of its prototypes. */
import { Matrix4 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import { NO_TRS, TRS_SIZE } from '../../../core/model/rig.ts';
import { flipBook } from '../kit/caches.ts';
import type { ImportedModel, MeshPart, ModelNode } from '../kit/model.ts';
import { MAX_INSTANCES } from '../kit/modelFlaws.ts';
import { matrixOf, trsOf } from '../kit/trs.ts';
import { checkLimit } from '../kit/validate.ts';
import type { StageContext } from './context.ts';
import { isDefined, isStandIn, showingOf } from './drawn.ts';
import { isGeometry, type Geometries } from './geometry.ts';
import { displayName, isFalse, numbersOf, targetsOf, type Prim } from './prim.ts';
import { composedAt, heldAt, motionOf, numbersAt, sampleCodes, secondsOf } from './transforms.ts';

const PLACING = ['positions', 'orientationsf', 'orientations', 'scales', 'protoIndices', 'ids', 'invisibleIds'];
/** Beyond this many nodes, an animated instancer stands still. */
const MOST_FRAME_NODES = 5000;

interface Copies {
  name: string;
  parts: MeshPart[];
  matrices: Matrix4[];
}

const countOf = (all: Copies[]): number => all.reduce((sum, { matrices }) => sum + matrices.length, 0);

function isSheared(matrix: Matrix4, trs: number[]): boolean {
  const slack = 0.01 * matrix.getMaxScaleOnAxis();
  return matrixOf(trs).elements.some((value, at) => Math.abs(value - matrix.elements[at]) > slack);
}

export class Instancers {
  readonly #context: StageContext;
  readonly #geometries: Geometries;
  readonly #prototypes = new Map<Prim, Copies[] | 'open'>();

  constructor(geometries: Geometries, context: StageContext) {
    this.#geometries = geometries;
    this.#context = context;
  }

  modelOf(prim: Prim): ImportedModel | undefined {
    const lists = PLACING.map((name) => prim.attributes.get(name));
    const codes = sampleCodes(lists, this.#context.codesPerFrame);
    const first = this.#copies(prim, codes[0]);
    let [instances, count] = [0, 0];
    const frames: ModelNode[][] = [];
    const fits = codes.every((code, index) => {
      const copies = index === 0 ? first : this.#copies(prim, code);
      [instances, count] = [instances + countOf(copies), count + copies.length];
      frames.push(this.#nodes(copies, index === 0));
      return codes.length === 1 || (instances <= MAX_INSTANCES && count <= MOST_FRAME_NODES);
    });
    if (!fits) this.#context.note('Point instancers with very much animation stand as on their first frame.');
    const model =
      fits && codes.length > 1
        ? flipBook(displayName(prim), secondsOf(codes, this.#context), (index) => frames[index])
        : { nodes: frames[0], clips: [] };
    return model.nodes.length > 0 ? model : undefined;
  }

  #nodes(all: Copies[], checked: boolean): ModelNode[] {
    return all.map(({ name, parts, matrices }) => {
      const instances = new Float32Array(TRS_SIZE * matrices.length);
      let sheared = false;
      for (const [index, matrix] of matrices.entries()) {
        const trs = trsOf(matrix);
        instances.set(trs, TRS_SIZE * index);
        sheared ||= checked && isSheared(matrix, trs);
      }
      if (sheared) this.#context.note('The shear of instances was left out.');
      return { name, rest: NO_TRS, parts, instances };
    });
  }

  /** What an instancer draws, in its own space. */
  #copies(prim: Prim, code: number): Copies[] {
    const held = (name: string): number[] => numbersOf(heldAt(prim.attributes.get(name), code));
    const turns = prim.attributes.has('orientationsf') ? 'orientationsf' : 'orientations';
    const lists = ['positions', turns, 'scales'].map((name) =>
      numbersAt(prim.attributes.get(name), code, name === turns),
    );
    const [kinds, ids] = [held('protoIndices'), held('ids')];
    const hidden = new Set([...held('invisibleIds'), ...numbersOf(prim.metadata.inactiveIds)]);
    const prototypes = targetsOf(prim, 'prototypes');
    if (3 * kinds.length > lists[0].length || !kinds.every((kind) => kind in prototypes))
      throw new UserError(`the instances of ${prim.name} do not match its positions and prototypes`);
    const shown = [...kinds.keys()].filter((index) => !hidden.has(ids[index] ?? index));
    let count = 0;
    return [...Map.groupBy(shown, (index) => prototypes[kinds[index]])].flatMap(([prototype, indices]) => {
      if (!prototype) this.#context.note(`A prototype of ${prim.name} was not found.`);
      const drawn = prototype ? this.#prototype(prototype) : [];
      checkLimit((count += indices.length * countOf(drawn)), MAX_INSTANCES, 'instances');
      const places = indices.map((index) => composedAt(lists, index));
      return drawn.map((copies) => ({
        ...copies,
        matrices: places.flatMap((place) => copies.matrices.map((inner) => place.clone().multiply(inner))),
      }));
    });
  }

  /** What a prim and all below it draw, in its parent's space. */
  #prototype(prim: Prim): Copies[] {
    const known = this.#prototypes.get(prim);
    if (known === 'open') throw new UserError(`${prim.name} is an instance of itself`);
    if (known) return known;
    if (isFalse(prim.metadata.active) || !showingOf(prim, this.#context)[0][1]) return [];
    this.#prototypes.set(prim, 'open');
    const motion = motionOf(prim, this.#context);
    const geometry = isGeometry(prim) && !isStandIn(prim, this.#context.note) ? this.#geometries.of(prim) : {};
    const parts = geometry.parts ?? geometry.model?.nodes[0].parts ?? [];
    const nested = prim.type === 'PointInstancer';
    const codes = nested ? sampleCodes(PLACING.map((name) => prim.attributes.get(name))) : [0];
    if (
      motion.times.length > 1 ||
      codes.length > 1 ||
      geometry.model ||
      geometry.tracks?.length ||
      prim.type === 'Skeleton'
    )
      this.#context.note("A point instancer's prototypes do not move within themselves.");
    const below = nested
      ? this.#copies(prim, codes[0])
      : prim.children.filter(isDefined).flatMap((child) => this.#prototype(child));
    const own = parts.length > 0 ? [{ name: displayName(prim), parts, matrices: [new Matrix4()] }] : [];
    const matrix = motion.matrixAt(0);
    const all = [...own, ...below].map((copies) => ({
      ...copies,
      matrices: copies.matrices.map((inner) => matrix.clone().multiply(inner)),
    }));
    checkLimit(countOf(all), MAX_INSTANCES, 'instances');
    this.#prototypes.set(prim, all);
    return all;
  }
}
