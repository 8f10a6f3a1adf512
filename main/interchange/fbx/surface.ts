import type { Vec3 } from '../../../core/math/scalar.ts';
import type { MeshTexture } from '../kit/model.ts';
import type { FbxObject } from './document.ts';
import { isTexture, type Textures } from './textures.ts';

/** One family of a material's properties, such as `Maya|`. It keeps count of which maps were asked for. */
export class Surface {
  readonly #material: FbxObject;
  readonly #prefix: string;
  readonly #textures: Textures;
  readonly #uvSets: string[];
  readonly #asked = new Set<string | undefined>();

  constructor(material: FbxObject, prefix: string, textures: Textures, uvSets: string[]) {
    this.#material = material;
    this.#prefix = prefix;
    this.#textures = textures;
    this.#uvSets = uvSets;
  }

  sets(name: string): boolean {
    return this.#material.sets(this.#prefix + name);
  }

  number(name: string, usual: number, part = 0): number {
    return this.#material.number(this.#prefix + name, usual, part);
  }

  /** A map stands in for the colour, so that only `factor` is left. */
  color(name: string, usual: number, factor = 1, map?: MeshTexture): Vec3 {
    return [0, 1, 2].map((part) => factor * (map ? 1 : this.number(name, usual, part))) as Vec3;
  }

  /** A colour's mean. */
  grey(name: string, usual: number): number {
    return this.color(name, usual).reduce((sum, value) => sum + value) / 3;
  }

  /** What is connected to a property. */
  source(name: string): FbxObject | undefined {
    const whole = this.#prefix + name;
    return this.#material.links.find(({ source, property }) => property === whole && isTexture(source))?.source;
  }

  /** One that is not `used` is switched off in the file. */
  map(name: string, used = true): MeshTexture | undefined {
    this.#asked.add(this.#prefix + name);
    const source = used ? this.source(name) : undefined;
    return source && this.#textures.get(source, this.#uvSets);
  }

  /** The properties that have a map which nothing asked for. */
  get unread(): string[] {
    return this.#material.links.flatMap(({ source, property = '' }) =>
      isTexture(source) && property.startsWith(this.#prefix) && !this.#asked.has(property)
        ? property.replace(/^.*\|/, '')
        : [],
    );
  }
}
