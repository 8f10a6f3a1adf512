/** Cameras and lights. */
import { filmBack } from '../kit/filmBack.ts';
import { setSampled } from '../kit/importedMotion.ts';
import type { ImportedItem } from '../kit/importer.ts';
import type { StageContext } from './context.ts';
import { displayName, stillNumbers, stillValue, type Prim } from './prim.ts';
import { numbersAt, sampleCodes, secondsOf } from './transforms.ts';

const LIGHT_KINDS = new Map([
  ['DistantLight', 'distant'],
  ['SphereLight', 'point'],
  ['CylinderLight', 'point'],
  ['RectLight', 'area'],
  ['DiskLight', 'area'],
]);
/** A light brighter than this is in a renderer's own units, which the stage has no scale for. */
const BRIGHTEST = 10;

/** The pixels that our own files state, unless the aperture has been given another shape since. */
function statedFrame(prim: Prim, aspect: number): ImportedItem['properties'] {
  const [FrameWidth, FrameHeight] = stillNumbers(prim, 'userProperties:resolution');
  const [PixelAspect = 1] = stillNumbers(prim, 'userProperties:pixelAspect');
  const fits = Math.abs((FrameWidth * PixelAspect) / FrameHeight / aspect - 1) < 1e-4;
  return fits ? { FrameWidth, FrameHeight, PixelAspect } : {};
}

export class Fixtures {
  readonly #context: StageContext;

  constructor(context: StageContext) {
    this.#context = context;
  }

  /** Without its motion. Undefined for any other prim. */
  itemOf(prim: Prim): ImportedItem | undefined {
    const item: ImportedItem = { name: displayName(prim), type: 'null' };
    if (prim.type === 'Camera') this.#camera(item, prim);
    else if (LIGHT_KINDS.has(prim.type)) this.#light(item, prim);
    return item.type === 'null' ? undefined : item;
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
    setSampled(item, channel, secondsOf(codes, this.#context), values);
  }

  #camera(item: ImportedItem, prim: Prim): void {
    const [width = 20.955] = stillNumbers(prim, 'horizontalAperture');
    const [height = 15.2908] = stillNumbers(prim, 'verticalAperture');
    const aperture = { verticalAperture: [height] };
    // Apertures are in tenths of the stage's unit, but many programs write millimetres whatever the unit.
    const toMetres = height * 0.1 * this.#context.metresPerUnit > 0.2 ? 0.001 : 0.1 * this.#context.metresPerUnit;
    item.type = 'camera';
    const offsets = ['horizontalApertureOffset', 'verticalApertureOffset'];
    const shift = offsets.map((name) => stillNumbers(prim, name).at(0) ?? 0);
    item.properties = { ...filmBack(width, height, shift), ...statedFrame(prim, width / height) };
    if (offsets.some((name) => new Set(prim.attributes.get(name)?.samples?.map(([, value]) => value)).size > 1))
      this.#context.note('An animated lens shift keeps its first value.');
    if (stillValue(prim, 'projection') === 'orthographic')
      this.#context.note('Orthographic cameras became perspective ones.');
    this.#set(item, 'ZoomFactor', prim, { focalLength: [50], ...aperture }, ([focal], [gate]) => (2 * focal) / gate);
    this.#set(item, 'ApertureHeight', prim, aperture, ([gate]) => gate * toMetres);
    this.#set(
      item,
      'FocalDistance',
      prim,
      { focusDistance: [0] },
      ([distance]) => distance || 5 / this.#context.metresPerUnit,
    );
    this.#set(item, 'LensFStop', prim, { fStop: [0] }, ([stop]) => stop || 4);
  }

  #light(item: ImportedItem, prim: Prim): void {
    const cone = { 'shaping:cone:angle': [90] };
    const spot = ['inputs:shaping:cone:angle', 'shaping:cone:angle'].some((name) => stillNumbers(prim, name)[0] <= 90);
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
