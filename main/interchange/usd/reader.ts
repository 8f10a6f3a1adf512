import { clamp } from '../../../core/math/scalar.ts';
import { parseFrameRate } from '../../../core/time/frameRate.ts';
import { setMotion, setSampled } from '../kit/importedMotion.ts';
import type { ImportContext, ImportedItem, ImportedScene, SourceFile } from '../kit/importer.ts';
import { Composer } from './compose.ts';
import { partsOf, type GeometryContext } from './geometry.ts';
import { numbersOf, stillValue, type Prim } from './prim.ts';
import { motionOf, numbersAt, sampleCodes } from './transforms.ts';

const LIGHT_KINDS = new Map([
  ['DistantLight', 'distant'],
  ['SphereLight', 'point'],
  ['CylinderLight', 'point'],
  ['RectLight', 'area'],
  ['DiskLight', 'area'],
]);
const GROUPS = new Set(['', 'Xform', 'Scope', 'SkelRoot']);
const LOOKS = new Set(['Material', 'Shader', 'NodeGraph', 'GeomSubset']);
/** A light brighter than this is in a renderer's own units, which the stage has no scale for. */
const BRIGHTEST = 10;

class StageReader {
  readonly items: ImportedItem[] = [];
  readonly metresPerUnit: number;
  readonly codesPerSecond: number;
  readonly fps: number;
  readonly #context: GeometryContext;

  constructor(context: GeometryContext) {
    const setting = (name: string): number | undefined =>
      numbersOf(context.stage.metadata[name]).find((value) => value > 0);
    this.#context = context;
    this.metresPerUnit = setting('metersPerUnit') ?? 0.01;
    this.codesPerSecond = setting('timeCodesPerSecond') ?? setting('framesPerSecond') ?? 24;
    this.fps = clamp(setting('framesPerSecond') ?? this.codesPerSecond, 1, 1000);
  }

  add(prim: Prim, parent: number | undefined, inherited: { binding?: string; visible: boolean }): void {
    const inactive = String(prim.metadata.active) === 'false';
    const onlyLooks = prim.type === 'Scope' && prim.children.every(({ type }) => LOOKS.has(type));
    if (prim.specifier !== 'def' || inactive || onlyLooks || LOOKS.has(prim.type)) return;
    const binding = prim.attributes.get('material:binding')?.targets?.[0] ?? inherited.binding;
    const visible = inherited.visible && stillValue(prim, 'visibility') !== 'invisible';
    const { reset, codes, matrixAt } = motionOf(prim, this.codesPerSecond / this.fps);
    const name =
      typeof prim.metadata.displayName === 'string' && prim.metadata.displayName
        ? prim.metadata.displayName
        : prim.name;
    const item: ImportedItem = { name, type: 'null', parent: reset ? undefined : parent, visible };
    setMotion(
      item,
      codes.map((code) => code / this.codesPerSecond),
      (index) => matrixAt(codes[index]),
    );

    const parts = partsOf(prim, binding, this.#context);
    if (parts?.length) Object.assign(item, { type: 'model', parts });
    else if (prim.type === 'Camera') this.#camera(item, prim);
    else if (LIGHT_KINDS.has(prim.type)) this.#light(item, prim);
    else if (!parts && !GROUPS.has(prim.type)) this.#context.note(`Prims of the type ${prim.type} became nulls.`);
    const index = this.items.push(item) - 1;
    for (const child of prim.children) this.add(child, index, { binding, visible });
  }

  /** Sets a channel from attributes, each with the value that USD assumes without it. */
  #set(
    item: ImportedItem,
    channel: string,
    prim: Prim,
    sources: Record<string, number[]>,
    convert: (...values: number[][]) => number,
  ): void {
    const attributes = Object.keys(sources).map(
      (name) => prim.attributes.get(`inputs:${name}`) ?? prim.attributes.get(name),
    );
    const codes = sampleCodes(attributes);
    const usual = Object.values(sources);
    const values = codes.map((code) =>
      convert(
        ...attributes.map(
          (attribute, index) =>
            [numbersAt(attribute, code), usual[index]].find((found) => found.length > 0) as number[],
        ),
      ),
    );
    setSampled(
      item,
      channel,
      codes.map((code) => code / this.codesPerSecond),
      values,
    );
  }

  #camera(item: ImportedItem, prim: Prim): void {
    const [width = 20.955] = numbersOf(stillValue(prim, 'horizontalAperture'));
    const [height = 15.2908] = numbersOf(stillValue(prim, 'verticalAperture'));
    const aperture = { verticalAperture: [height] };
    // Apertures are in tenths of the stage's unit, but many programs write millimetres whatever the unit.
    const toMetres = height * 0.1 * this.metresPerUnit > 0.2 ? 0.001 : 0.1 * this.metresPerUnit;
    item.type = 'camera';
    item.properties = { FrameWidth: 1920, FrameHeight: Math.round(1920 / clamp(width / height, 0.2, 10)) };
    if (stillValue(prim, 'projection') === 'orthographic')
      this.#context.note('Orthographic cameras became perspective ones.');
    this.#set(item, 'ZoomFactor', prim, { focalLength: [50], ...aperture }, ([focal], [gate]) => (2 * focal) / gate);
    this.#set(item, 'ApertureHeight', prim, aperture, ([gate]) => gate * toMetres);
    this.#set(item, 'FocalDistance', prim, { focusDistance: [0] }, ([distance]) => distance || 5 / this.metresPerUnit);
    this.#set(item, 'LensFStop', prim, { fStop: [0] }, ([stop]) => stop || 4);
  }

  #light(item: ImportedItem, prim: Prim): void {
    const cone = { 'shaping:cone:angle': [90] };
    const spot = ['inputs:shaping:cone:angle', 'shaping:cone:angle'].some(
      (name) => numbersOf(stillValue(prim, name))[0] <= 90,
    );
    item.type = 'light';
    item.properties = { Kind: spot ? 'spot' : (LIGHT_KINDS.get(prim.type) as string) };
    let first: number | undefined;
    this.#set(item, 'Intensity', prim, { intensity: [1], exposure: [0] }, ([intensity], [exposure]) => {
      first ??= intensity * 2 ** exposure;
      return (intensity * 2 ** exposure) / (first > BRIGHTEST ? first : 1);
    });
    if ((first ?? 0) > BRIGHTEST) this.#context.note('Very bright lights were scaled to start at intensity 1.');
    [...'RGB'].forEach((part, index) =>
      this.#set(item, `Color.${part}`, prim, { color: [1, 1, 1] }, (color) => color[index]),
    );
    if (!spot) return;
    this.#set(item, 'ConeAngle', prim, cone, ([angle]) => angle);
    this.#set(
      item,
      'EdgeAngle',
      prim,
      { ...cone, 'shaping:cone:softness': [0] },
      ([angle], [softness]) => angle * softness,
    );
  }
}

export function readUsd(file: SourceFile, context: ImportContext): ImportedScene {
  const composer = new Composer(file, context);
  const stage = composer.stage();
  const reader = new StageReader({ stage, note: context.note, find: (asset) => composer.find(asset) });
  for (const prim of stage.children) reader.add(prim, undefined, { visible: true });
  const [start, end] = ['startTimeCode', 'endTimeCode'].map(
    (name) => numbersOf(stage.metadata[name])[0] / reader.codesPerSecond,
  );
  return {
    items: reader.items,
    metresPerUnit: reader.metresPerUnit,
    up: stage.metadata.upAxis === 'Z' ? 'Z' : 'Y',
    ...(start < end && { range: { start, end }, frameRate: parseFrameRate(String(reader.fps)) }),
  };
}
