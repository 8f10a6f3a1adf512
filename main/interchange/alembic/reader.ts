import { UserError } from '../../../core/base/errors.ts';
import { MAX_NESTING } from '../../../core/project/rules.ts';
import { formatFrameRate, parseFrameRate } from '../../../core/time/frameRate.ts';
import type { ImportContext, ImportedScene, SourceFile } from '../kit/importer.ts';
import { rateOfKeys } from '../kit/keyRate.ts';
import { ALWAYS, bothShowing, sampledItems, type SampledNode, type Showing } from '../kit/sampledScene.ts';
import { checkLimit, MAX_ITEMS, MAX_KEYS } from '../kit/validate.ts';
import { openArchive, type AbcObject, type Property } from './archive.ts';
import { cameraOf } from './camera.ts';
import { Geometries, GEOMETRY_KINDS } from './geometry.ts';
import { damaged } from './ogawa.ts';
import { motionOf } from './transforms.ts';

/** Those whose scenes are in metres unless the user says otherwise. */
const IN_METRES = /blender|houdini/i;

class ObjectReader {
  readonly nodes: SampledNode[] = [];
  /** Of all that changes. */
  readonly times: number[][] = [];
  readonly #top: AbcObject;
  readonly #note: ImportContext['note'];
  readonly #geometries: Geometries;
  #samples = 0;

  constructor(top: AbcObject, note: ImportContext['note']) {
    this.#top = top;
    this.#note = note;
    this.#geometries = new Geometries(note);
    for (const object of this.#childrenOf(top)) this.#add(object, undefined, 0);
  }

  /** An instance stands for the object whose path it holds. */
  #resolved(object: AbcObject): AbcObject {
    if (object.metadata.isInstance !== '1') return object;
    const names = object.properties.property('.instanceSource')?.texts()[0].split('/').filter(Boolean) ?? [''];
    const childOf = (above: AbcObject, name: string): AbcObject =>
      above.children.find((child) => child.name === name) ?? damaged('an instance has no source');
    return names.reduce(childOf, this.#top);
  }

  #childrenOf(object: AbcObject): AbcObject[] {
    return object.children.filter(({ kind }) => kind !== 'FaceSet');
  }

  #timed(property: Property | undefined): number[] {
    const times = property?.times ?? [0];
    checkLimit((this.#samples += times.length), MAX_KEYS, 'samples');
    if (times.length > 1) this.times.push(times);
    return times;
  }

  #showing(object: AbcObject, above: Showing): Showing {
    const visible = object.properties.property('visible');
    return bothShowing(
      above,
      this.#timed(visible).map((time) => [time, visible?.numbersAt(time)[0] !== 0]),
    );
  }

  #add(given: AbcObject, parent: number | undefined, depth: number): void {
    if (depth > MAX_NESTING) throw new UserError(`it is nested more than ${MAX_NESTING} deep, or holds itself`);
    checkLimit(this.nodes.length, MAX_ITEMS, 'items');
    const object = this.#resolved(given);
    const transform = object.properties.compound('.xform');
    this.#timed(transform.property('.vals'));
    const node: SampledNode = {
      ...{ name: given.name, motion: motionOf(transform) },
      parent: transform.property('.inherits')?.numbersAt()[0] === 0 ? undefined : parent,
      showing: this.#showing(object, parent === undefined ? ALWAYS : this.nodes[parent].showing),
    };
    const index = this.nodes.push(node) - 1;
    const children = this.#childrenOf(object);
    // A transform and its only shape are one thing to the user.
    const only = object.kind === 'Xform' && children.length === 1 ? this.#resolved(children[0]) : undefined;
    const shape = only && (only.kind === 'Camera' || GEOMETRY_KINDS.has(only.kind)) ? only : object;
    if (shape !== object) node.showing = this.#showing(shape, node.showing);
    this.#fill(node, shape);
    for (const child of this.#childrenOf(shape)) this.#add(child, index, depth + 1);
  }

  #fill(node: SampledNode, shape: AbcObject): void {
    const schema = shape.properties.compound('.geom');
    if (shape.kind === 'Camera') {
      this.#timed(schema.property('.core'));
      node.item = cameraOf(node.name, schema, this.#note);
    } else if (GEOMETRY_KINDS.has(shape.kind)) {
      this.#timed(schema.property('P'));
      Object.assign(node, this.#geometries.of(shape, node.name));
    } else if (shape.kind !== 'Xform') {
      this.#note(`Objects ${shape.kind ? `of the kind ${shape.kind}` : 'with no Alembic schema'} became nulls.`);
    }
  }
}

export function readAlembic(file: SourceFile, context: ImportContext): ImportedScene {
  const top = openArchive(file);
  const { nodes, times } = new ObjectReader(top, context.note);
  const { _ai_Application: application = '', _ai_DCC_FPS, FramesPerTimeUnit } = top.metadata;
  const [program] = IN_METRES.exec(application) ?? [];
  context.note(
    program
      ? `Alembic states no unit. Metres were assumed, since the file is from ${program}.`
      : 'Alembic states no unit. Centimetres were assumed.',
  );
  const stated = Number(_ai_DCC_FPS ?? FramesPerTimeUnit);
  const given = stated >= 1 && stated <= 1000 ? parseFrameRate(String(stated)) : undefined;
  const inferred = given || times.length === 0 ? undefined : rateOfKeys(times, context.frameRate);
  if (inferred)
    context.note(`The file states no frame rate. Its samples lie on the frames of ${formatFrameRate(inferred)} fps.`);
  const start = times.reduce((least, list) => Math.min(least, list[0]), Infinity);
  const end = times.reduce((most, list) => Math.max(most, list[list.length - 1]), -Infinity);
  return {
    items: sampledItems(file.stem, nodes, context),
    metresPerUnit: program ? 1 : 0.01,
    up: 'Y',
    scalesUnits: true,
    frameRate: given ?? inferred,
    range: start < end ? { start, end } : undefined,
  };
}
