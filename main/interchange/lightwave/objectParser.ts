/** LWOB, LWO2 and LWO3 files as layers of polygons, in LightWave's own axes. */
import { UserError } from '../../../core/base/errors.ts';
import type { Vec3 } from '../../../core/math/scalar.ts';
import { Chunk, damaged, type Decode } from './iff.ts';
import { readOldSurface, readSurface, type Surface } from './surfaces.ts';

const MAX_POINTS = 10_000_000;
const MAX_LAYERS = 10_000;
const FACE_TYPES = ['FACE', 'PTCH', 'SUBD'];

export interface Polygon {
  /** Clockwise from the front. */
  points: number[];
  /** Its surface's index in `tags`. */
  tag: number;
  /** Along a seam: UVs by map and point that override the layer's. */
  uvs?: UvMaps;
}

type UvMaps = Map<string, Map<number, [number, number]>>;

export interface Layer {
  /** From 1, as scenes count. */
  number: number;
  name: string;
  pivot: Vec3;
  parent?: number;
  /** Three numbers each. */
  points: number[];
  polygons: Polygon[];
  uvs: UvMaps;
}

export class ObjectParser {
  readonly layers: Layer[] = [];
  readonly tags: string[] = [];
  readonly surfaces = new Map<string, Surface>();
  /** Pictures' paths by clip number. */
  readonly clips = new Map<number, string>();
  readonly #note: (text: string) => void;
  /** Indices count from the latest list of points or polygons. */
  #firstPoint = 0;
  #latest: Polygon[] = [];
  #pointCount = 0;

  constructor(bytes: Uint8Array, decode: Decode, note: (text: string) => void) {
    this.#note = note;
    const format = /^FORM.{4}(LWO[B23]|LWLO)$/s.exec(String.fromCharCode(...bytes.subarray(0, 12)))?.[1];
    if (!format) throw new UserError('This is not a LightWave object (LWOB, LWO2 or LWO3).');
    const isOld = format === 'LWOB' || format === 'LWLO';
    const [form] = new Chunk('', bytes, decode).chunks(4);
    for (const chunk of form.chunks(4)) {
      const { id } = chunk;
      if (id === 'TAGS' || id === 'SRFS') while (chunk.left > 0) this.tags.push(chunk.text());
      else if (id === 'LAYR') this.#readLayer(chunk, isOld);
      else if (id === 'PNTS') this.#readPoints(chunk);
      else if (isOld && (id === 'POLS' || id === 'PCHS')) this.#readOldPolygons(chunk);
      else if (id === 'POLS') this.#readPolygons(chunk);
      else if (id === 'PTAG' && chunk.tag() === 'SURF') this.#readSurfaceTags(chunk);
      else if ((id === 'VMAP' || id === 'VMAD') && chunk.tag() === 'TXUV') this.#readUvs(chunk);
      else if (id === 'CLIP' && format === 'LWO2') this.#readClip(chunk);
      else if (id === 'SURF') {
        const surface = isOld ? readOldSurface(chunk, note) : readSurface(chunk, format === 'LWO3', note);
        this.surfaces.set(surface.name, surface);
      }
    }
  }

  get #layer(): Layer {
    return this.layers.at(-1) ?? this.#addLayer({ number: 1, name: '', pivot: [0, 0, 0] });
  }

  #addLayer(header: Pick<Layer, 'number' | 'name' | 'pivot' | 'parent'>): Layer {
    if (this.layers.length === MAX_LAYERS) throw new UserError(`The object has more than ${MAX_LAYERS} layers.`);
    const layer = { ...header, points: [], polygons: [], uvs: new Map() };
    this.layers.push(layer);
    this.#firstPoint = 0;
    return layer;
  }

  #readLayer(chunk: Chunk, isOld: boolean): void {
    const number = chunk.integer(2) + (isOld ? 0 : 1);
    chunk.skip(2);
    const pivot: Vec3 = isOld ? [0, 0, 0] : chunk.vector();
    this.#addLayer({ number, pivot, name: chunk.text(), parent: chunk.left >= 2 ? chunk.integer(2) + 1 : undefined });
  }

  #readPoints(chunk: Chunk): void {
    const { points } = this.#layer;
    this.#pointCount += chunk.left / 12;
    if (this.#pointCount > MAX_POINTS)
      throw new UserError(`The object has more than ${MAX_POINTS / 1e6} million points.`);
    this.#firstPoint = points.length / 3;
    while (chunk.left > 0) points.push(chunk.float(), chunk.float(), chunk.float());
  }

  #point(index: number): number {
    if ((this.#firstPoint + index) * 3 >= this.#layer.points.length)
      throw damaged('it uses a point that it does not have');
    return this.#firstPoint + index;
  }

  #addPolygon(polygon: Polygon): void {
    if (polygon.points.length >= 3) this.#layer.polygons.push(polygon);
    else this.#note('A polygon of one or two points was left out.');
  }

  #readOldPolygons(chunk: Chunk): void {
    while (chunk.left > 0) {
      const points = Array.from({ length: chunk.integer(2) }, () => this.#point(chunk.integer(2)));
      const surface = (chunk.integer(2) << 16) >> 16;
      // A negative surface announces a count of detail polygons, which follow like any others.
      if (surface < 0) chunk.skip(2);
      this.#addPolygon({ points, tag: Math.abs(surface) - 1 });
    }
  }

  #readPolygons(chunk: Chunk): void {
    const type = chunk.tag();
    this.#latest = [];
    if (!FACE_TYPES.includes(type)) return this.#note('Curves, skelegons and metaballs were left out.');
    if (type !== 'FACE') this.#note('A subdivision surface is shown as its cage.');
    while (chunk.left > 0) {
      const points = Array.from({ length: chunk.integer(2) & 0x3ff }, () => this.#point(chunk.index()));
      const polygon = { points, tag: -1 };
      this.#latest.push(polygon);
      this.#addPolygon(polygon);
    }
  }

  #readSurfaceTags(chunk: Chunk): void {
    while (chunk.left > 0) {
      const [polygon, tag] = [this.#latest.at(chunk.index()), chunk.integer(2)];
      if (polygon) polygon.tag = tag;
    }
  }

  #readUvs(chunk: Chunk): void {
    if (chunk.integer(2) !== 2) return;
    const name = chunk.text();
    while (chunk.left > 0) {
      const point = this.#firstPoint + chunk.index();
      const owner = chunk.id === 'VMAD' ? this.#latest.at(chunk.index()) : this.#layer;
      const uv: [number, number] = [chunk.float(), chunk.float()];
      if (!owner) continue;
      const maps = (owner.uvs ??= new Map());
      maps.set(name, (maps.get(name) ?? new Map()).set(point, uv));
    }
  }

  #readClip(chunk: Chunk): void {
    const number = chunk.integer(4);
    for (const field of chunk.chunks(2)) if (field.id === 'STIL') this.clips.set(number, field.text());
  }
}
