/** The items of nodes that are outside every character, with their animation as keys. */
import { MathUtils, type Camera, type GLTF, type mat4, type Node, type vec3, type vec4 } from '@gltf-transform/core';
import type { Light } from '@gltf-transform/extensions';
import { z } from 'zod';
import { clamp, DEGREES } from '../../../core/math/scalar.ts';
import type { FrameRate } from '../../../core/time/frameRate.ts';
import { setMotion, setSampled } from '../kit/importedMotion.ts';
import type { ImportContext, ImportedItem } from '../kit/importer.ts';
import { LIGHTS, VISIBLE } from './container.ts';
import { sampleTimes, type Curve } from './curves.ts';

/** Lights brighter than this are in real lux or candela, which the stage has no scale for. */
const BRIGHTEST = 10;

/** What our own files carry in their extras. */
const cameraExtras = z
  .object({ sensorHeight: z.number().positive(), focusDistance: z.number(), fStop: z.number() })
  .extend({ shiftX: z.number(), shiftY: z.number() })
  .partial();

export class ItemReader {
  readonly #context: ImportContext;
  readonly #rate: FrameRate;
  readonly #curve: (pointer: string) => Curve | undefined;
  readonly #brightest = new Map<string, number>();

  constructor(nodes: Node[], context: ImportContext, rate: FrameRate, curve: (pointer: string) => Curve | undefined) {
    this.#context = context;
    this.#rate = rate;
    this.#curve = curve;
    for (const light of nodes.flatMap((node) => node.getExtension<Light>(LIGHTS) ?? [])) {
      this.#brightest.set(light.getType(), Math.max(light.getIntensity(), this.#brightest.get(light.getType()) ?? 0));
    }
  }

  /** A node may hold a camera and a light at once, and an item is only one of them. `lineage` is it and all above it. */
  read(node: Node, name: string, lineage: [index: number, stored: GLTF.INode][]): ImportedItem[] {
    const [[index, stored]] = lineage;
    const [camera, light] = [node.getCamera(), node.getExtension<Light>(LIGHTS)];
    const items: ImportedItem[] = [];
    if (camera) items.push(this.#camera(camera, `/cameras/${stored.camera}`, name));
    if (light) {
      const at = `/extensions/${LIGHTS}/lights/${(stored.extensions?.[LIGHTS] as { light: number }).light}`;
      items.push(this.#light(light, at, camera ? `${name} light` : name));
    }
    if (items.length === 0) items.push({ name, type: 'null' });
    const [move, turn, size] = ['translation', 'rotation', 'scale'].map((path) =>
      this.#curve(`/nodes/${index}/${path}`),
    );
    const times = sampleTimes([move, turn, size], this.#rate);
    const matrix = node.getMatrix();
    setMotion(items[0], times, (key) =>
      MathUtils.compose(
        (move?.at(times[key]) ?? node.getTranslation()) as vec3,
        (turn?.at(times[key]) ?? node.getRotation()) as vec4,
        (size?.at(times[key]) ?? node.getScale()) as vec3,
        matrix as mat4,
      ),
    );
    this.#visibility(items[0], lineage, node.getMesh() !== null);
    return items;
  }

  #visibility(item: ImportedItem, lineage: [index: number, stored: GLTF.INode][], keyed: boolean): void {
    const sources = lineage.map(([index, stored]): [string, number[]] => [
      visibilityPointer(index),
      [+!isHidden(stored)],
    ]);
    if (keyed && item.type === 'null' && sources.some(([pointer]) => this.#curve(pointer)))
      this.#set(item, 'Visibility', sources, (...shown) => Number(shown.every(([value]) => value > 0)));
    else if (lineage.some(([, stored]) => isHidden(stored))) item.visible = false;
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
    const extras = cameraExtras.safeParse(camera.getExtras()).data ?? {};
    const { sensorHeight = 24, focusDistance = 5, fStop = 4, shiftX = 0, shiftY = 0 } = extras;
    const shift = shiftX || shiftY ? { ShiftX: clamp(shiftX, -10, 10), ShiftY: clamp(shiftY, -10, 10) } : undefined;
    const aspect = clamp(camera.getAspectRatio() ?? 16 / 9, 0.1, 10);
    const FrameHeight = Math.min(16_384, Math.round(1920 / aspect));
    const item: ImportedItem = {
      ...{ name, type: 'camera', values: { ApertureHeight: sensorHeight / 1000 } },
      properties: { FrameWidth: 1920, FrameHeight, ...shift },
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

export function visibilityPointer(node: number): string {
  return `/nodes/${node}/extensions/${VISIBLE}/visible`;
}

export function isHidden({ extensions }: GLTF.INode): boolean {
  return (extensions?.[VISIBLE] as { visible?: boolean } | undefined)?.visible === false;
}
