import {
  MathUtils,
  type Camera,
  type Document,
  type GLTF,
  type mat4,
  type Mesh,
  type Node,
  type vec3,
  type vec4,
} from '@gltf-transform/core';
import type { Light } from '@gltf-transform/extensions';
import { z } from 'zod';
import { clamp, DEGREES } from '../../../core/math/scalar.ts';
import { sceneSchema } from '../../../core/project/project.ts';
import type { FrameRate } from '../../../core/time/frameRate.ts';
import { setMotion, setSampled } from '../kit/importedMotion.ts';
import type { ImportContext, ImportedItem, ImportedScene, MeshPart, SourceFile } from '../kit/importer.ts';
import { LIGHTS } from './container.ts';
import { readCurves, sampleTimes, type Curve } from './curves.ts';
import { readDocument } from './document.ts';
import { partsOf } from './meshes.ts';

/** Lights brighter than this are in real lux or candela, which the stage has no scale for. */
const BRIGHTEST = 10;

/** What our own files carry in their extras. */
const sceneExtras = z.object({ frameRate: sceneSchema.shape.frameRate.unwrap(), frameAtTimeZero: z.int() }).partial();
const cameraExtras = z
  .object({ sensorHeight: z.number().positive(), focusDistance: z.number(), fStop: z.number() })
  .partial();

class SceneReader {
  readonly items: ImportedItem[] = [];
  readonly #json: GLTF.IGLTF;
  readonly #context: ImportContext;
  readonly #rate: FrameRate;
  readonly #curves: Map<string, Curve>;
  readonly #unused: Set<string>;
  readonly #indices: Map<Node, number>;
  readonly #parts = new Map<Mesh, MeshPart[]>();
  readonly #brightest = new Map<string, number>();

  constructor(
    document: Document,
    json: GLTF.IGLTF,
    context: ImportContext,
    rate: FrameRate,
    curves: Map<string, Curve>,
  ) {
    const nodes = document.getRoot().listNodes();
    this.#json = json;
    this.#context = context;
    this.#rate = rate;
    this.#curves = curves;
    this.#unused = new Set(curves.keys());
    this.#indices = new Map(nodes.map((node, index) => [node, index]));
    for (const light of nodes.flatMap((node) => node.getExtension<Light>(LIGHTS) ?? [])) {
      this.#brightest.set(light.getType(), Math.max(light.getIntensity(), this.#brightest.get(light.getType()) ?? 0));
    }
  }

  read(roots: Node[]): void {
    for (const node of roots) this.#add(node, undefined);
    for (const pointer of this.#unused)
      this.#context.note(`The animation of ${pointer.replace(/\/\d+/g, '')} was left out.`);
  }

  #curve(pointer: string): Curve | undefined {
    this.#unused.delete(pointer);
    return this.#curves.get(pointer);
  }

  #add(node: Node, parent: number | undefined): void {
    const index = this.#indices.get(node) as number;
    const name = node.getName() || node.getMesh()?.getName() || node.getCamera()?.getName() || `Node ${index}`;
    const [item = { name, type: 'null' }, ...others] = this.#contents(node, index, name);
    const [move, turn, size] = ['translation', 'rotation', 'scale'].map((path) =>
      this.#curve(`/nodes/${index}/${path}`),
    );
    const times = sampleTimes([move, turn, size], this.#rate);
    const matrix = node.getMatrix();
    setMotion(item, times, (key) => {
      const [translation, scale] = [
        move?.at(times[key]) ?? node.getTranslation(),
        size?.at(times[key]) ?? node.getScale(),
      ];
      return MathUtils.compose(
        translation as vec3,
        (turn?.at(times[key]) ?? node.getRotation()) as vec4,
        scale as vec3,
        matrix as mat4,
      );
    });
    const place = this.items.push({ ...item, parent }) - 1;
    // A node may hold a mesh, a camera and a light at once, and an item is only one of them.
    for (const other of others) this.items.push({ ...other, name: `${name} ${other.type}`, parent: place });
    this.#context.progress(place / this.#indices.size);
    for (const child of node.listChildren()) this.#add(child, place);
  }

  #contents(node: Node, index: number, name: string): ImportedItem[] {
    const [camera, light, mesh] = [node.getCamera(), node.getExtension<Light>(LIGHTS), node.getMesh()];
    const stored = (this.#json.nodes as GLTF.INode[])[index];
    const items: ImportedItem[] = [];
    if (camera) items.push(this.#camera(camera, `/cameras/${stored.camera}`, name));
    if (light)
      items.push(
        this.#light(
          light,
          `/extensions/${LIGHTS}/lights/${(stored.extensions?.[LIGHTS] as { light: number }).light}`,
          name,
        ),
      );
    if (node.getSkin()) this.#context.note('Skinned meshes keep their rest pose.');
    if (mesh && !this.#parts.has(mesh)) this.#parts.set(mesh, partsOf(mesh, this.#context));
    const parts = mesh && this.#parts.get(mesh);
    if (parts?.length) items.push({ name, type: 'model', parts });
    return items;
  }

  /** Sets a channel from properties that may each be animated. */
  #set(
    item: ImportedItem,
    channel: string,
    sources: [pointer: string, still: number[]][],
    convert: (...values: number[][]) => number,
  ): void {
    const curves = sources.map(([pointer]) => this.#curve(pointer));
    const times = sampleTimes(curves, this.#rate);
    setSampled(
      item,
      channel,
      times,
      times.map((time) => convert(...curves.map((curve, index) => curve?.at(time) ?? sources[index][1]))),
    );
  }

  #camera(camera: Camera, at: string, name: string): ImportedItem {
    const { sensorHeight = 24, focusDistance = 5, fStop = 4 } = cameraExtras.safeParse(camera.getExtras()).data ?? {};
    const aspect = clamp(camera.getAspectRatio() ?? 16 / 9, 0.1, 10);
    const FrameHeight = Math.min(16_384, Math.round(1920 / aspect));
    const item: ImportedItem = {
      ...{ name, type: 'camera', values: { ApertureHeight: sensorHeight / 1000 } },
      properties: { FrameWidth: 1920, FrameHeight },
    };
    if (camera.getType() === 'orthographic') this.#context.note('Orthographic cameras became perspective ones.');
    else
      this.#set(
        item,
        'ZoomFactor',
        [[`${at}/perspective/yfov`, [camera.getYFov()]]],
        ([angle]) => 1 / Math.tan(angle / 2),
      );
    this.#set(item, 'FocalDistance', [[`${at}/extras/focusDistance`, [focusDistance]]], ([value]) => value);
    this.#set(item, 'LensFStop', [[`${at}/extras/fStop`, [fStop]]], ([value]) => value);
    return item;
  }

  #light(light: Light, at: string, name: string): ImportedItem {
    const kind = light.getType();
    const item: ImportedItem = { name, type: 'light', properties: { Kind: kind === 'directional' ? 'distant' : kind } };
    const brightest = this.#brightest.get(kind) as number;
    if (brightest > BRIGHTEST)
      this.#context.note('Lights were scaled so that the brightest of each kind has intensity 1.');
    this.#set(item, 'Intensity', [[`${at}/intensity`, [light.getIntensity()]]], ([value]) =>
      brightest > BRIGHTEST ? value / brightest : value,
    );
    [...'RGB'].forEach((part, index) =>
      this.#set(item, `Color.${part}`, [[`${at}/color`, light.getColor()]], (color) => color[index]),
    );
    if (kind !== 'spot') return item;
    const cone: [string, number[]][] = [
      [`${at}/spot/outerConeAngle`, [light.getOuterConeAngle()]],
      [`${at}/spot/innerConeAngle`, [light.getInnerConeAngle()]],
    ];
    this.#set(item, 'ConeAngle', cone, ([outer]) => outer * DEGREES);
    this.#set(item, 'EdgeAngle', cone, ([outer], [inner]) => (outer - inner) * DEGREES);
    return item;
  }
}

export async function readGltf(file: SourceFile, context: ImportContext): Promise<ImportedScene> {
  const { document, json } = await readDocument(file, context);
  const root = document.getRoot();
  const scene = root.getDefaultScene() ?? root.listScenes().at(0);
  if (root.listScenes().length > 1) context.note('Only the default scene was read.');
  const { frameRate, frameAtTimeZero = 0 } = sceneExtras.safeParse(scene?.getExtras()).data ?? {};
  const rate = frameRate ?? context.frameRate;
  const curves = readCurves(document, json, rate, frameAtTimeZero, context);
  const reader = new SceneReader(document, json, context, rate, curves);
  reader.read(scene?.listChildren() ?? root.listNodes().filter((node) => !node.getParentNode()));
  const ends = [...curves.values()].flatMap(({ times }) => [times[0], times[times.length - 1]]).sort((a, b) => a - b);
  const range = ends[0] < ends[ends.length - 1] ? { start: ends[0], end: ends[ends.length - 1] } : undefined;
  return { items: reader.items, metresPerUnit: 1, up: 'Y', frameRate, range };
}
