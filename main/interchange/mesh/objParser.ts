/** The lists and faces of an OBJ file. */
import { UserError } from '../../../core/base/errors.ts';
import { linearColor } from '../kit/surface.ts';
import { statementsOf, type Statement } from './statements.ts';

/** An object or a group. */
export interface ObjMesh {
  name: string;
  /** For each face. Smoothing group 0 is flat. */
  counts: number[];
  materials: string[];
  smoothing: number[];
  /** For each corner, from 0. It is -1 where a corner has none. */
  corners: number[];
  uvs: number[];
  normals: number[];
}

function refuse({ line, text }: Statement, cause: string): never {
  throw new UserError(`line ${line} ${cause}: ${text.slice(0, 60)}`);
}

function numbersOf(statement: Statement, least: number): number[] {
  const numbers = statement.words.map(Number);
  return numbers.length >= least && numbers.every(Number.isFinite) ? numbers : refuse(statement, 'has a bad number');
}

/** A negative index counts back from the latest. */
function indexOf(word: string | undefined, count: number): number {
  const index = parseInt(word ?? '');
  return index > 0 ? index - 1 : index < 0 && -index <= count ? count + index : -1;
}

export class ObjParser {
  readonly points: number[] = [];
  readonly normals: number[] = [];
  readonly uvs: number[] = [];
  /** Linear, and white for a point without one. It is empty if none has. */
  readonly colors: number[] = [];
  readonly meshes: ObjMesh[] = [];
  readonly libraries = new Set<string>();
  #name?: string;
  #mesh?: ObjMesh;
  #material = '';
  #smoothing = 0;

  constructor(text: string, note: (text: string) => void) {
    for (const statement of statementsOf(text)) {
      const { keyword, rest } = statement;
      if (keyword === 'v') this.#addPoint(numbersOf(statement, 3));
      else if (keyword === 'vn') this.normals.push(...numbersOf(statement, 3).slice(0, 3));
      else if (keyword === 'vt') this.uvs.push(...[...numbersOf(statement, 1), 0].slice(0, 2));
      else if (keyword === 'f') this.#addFace(statement);
      else if (keyword === 'o' || keyword === 'g') this.#begin(rest);
      else if (keyword === 's') this.#smoothing = /^off$/i.test(rest) ? 0 : Number(/^\d+$/.test(rest) ? rest : 1);
      else if (keyword === 'usemtl') this.#material = rest;
      else if (keyword === 'mtllib') this.libraries.add(rest);
      else if (/^[a-z_]{1,12}$/.test(keyword)) note(`Lines that start with "${keyword}" were left out.`);
      else note('Lines that are not OBJ were left out.');
    }
    while (this.colors.length > 0 && this.colors.length < this.points.length) this.colors.push(1);
  }

  /** Faces before the first name belong to it. */
  #begin(name: string): void {
    if (this.#mesh && this.#name === undefined) this.#mesh.name = name;
    else this.#mesh = undefined;
    this.#name = name;
  }

  #addPoint([x, y, z, ...color]: number[]): void {
    if (color.length >= 3) {
      while (this.colors.length < this.points.length) this.colors.push(1);
      const full = color.some((part) => part > 1.5) ? 255 : 1;
      this.colors.push(...linearColor([color[0] / full, color[1] / full, color[2] / full]));
    }
    this.points.push(x, y, z);
  }

  #addFace(statement: Statement): void {
    const { words } = statement;
    if (!this.#mesh) {
      const lists = { counts: [], materials: [], smoothing: [], corners: [], uvs: [], normals: [] };
      this.meshes.push((this.#mesh = { name: this.#name ?? '', ...lists }));
    }
    const [mesh, points] = [this.#mesh, this.points.length / 3];
    const missing = 'has a face with a vertex that is not there';
    if (words.length < 3) refuse(statement, missing);
    for (const word of words) {
      const [point, uv, normal] = word.split('/');
      const corner = indexOf(point, points);
      if (corner < 0 || corner >= points) refuse(statement, missing);
      mesh.corners.push(corner);
      mesh.uvs.push(indexOf(uv, this.uvs.length / 2));
      mesh.normals.push(indexOf(normal, this.normals.length / 3));
    }
    mesh.counts.push(words.length);
    mesh.materials.push(this.#material);
    mesh.smoothing.push(this.#smoothing);
  }
}
