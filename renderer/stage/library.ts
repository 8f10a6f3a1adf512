/** Reads a stored library of models: see main/interchange/models/library.ts. It is in three's axes already. */
import {
  LineSegments,
  LoadingManager,
  Matrix4,
  Mesh,
  Points,
  Quaternion,
  Texture,
  TextureLoader,
  Vector3,
  type BufferAttribute,
  type BufferGeometry,
  type Material,
  type Object3D,
} from 'three';
import type { GLTFParser } from 'three/addons/loaders/GLTFLoader.js';

export type Drawn =
  Mesh<BufferGeometry, Material> | Points<BufferGeometry, Material> | LineSegments<BufferGeometry, Material>;

/** One thing to draw. */
export interface Piece {
  /** Its place in the model's rig. */
  node: number;
  /** Shared by every copy, and never in a scene. */
  drawn: Drawn;
  /** In the model's space, at rest. */
  matrix: Matrix4;
  skin?: { joints: number[]; inverseBinds: Matrix4[] };
  /** Sixteen numbers each. */
  instances?: Float32Array;
}

interface StoredNode {
  mesh?: number;
  skin?: number;
  children?: number[];
  translation?: number[];
  rotation?: number[];
  scale?: number[];
  extensions?: { EXT_mesh_gpu_instancing?: { attributes: Record<string, number> } };
}

interface Stored {
  scenes?: { nodes?: number[] }[];
  nodes: StoredNode[];
  skins: { inverseBindMatrices: number; extras: { joints: number[] } }[];
}

function matrixAt(move: ArrayLike<number>, turn: ArrayLike<number>, size: ArrayLike<number>, index = 0): Matrix4 {
  const [position, scale] = [move, size].map((list) => new Vector3().fromArray(list, 3 * index));
  return new Matrix4().compose(position, new Quaternion().fromArray(turn, 4 * index), scale);
}

const isDrawn = (object: Object3D): object is Drawn =>
  object instanceof Mesh || object instanceof Points || object instanceof LineSegments;

export class Library {
  /** How many pictures could not be decoded. */
  lostPictures = 0;
  readonly #parts = new Map<number, Promise<Piece[]>>();
  readonly #drawn = new Set<Drawn>();
  #parser!: GLTFParser;
  #scenes: Stored['scenes'];

  static async read(bytes: ArrayBuffer): Promise<Library> {
    const { GLTFLoader } = await import('three/addons/loaders/GLTFLoader.js');
    const library = new Library();
    const manager = new LoadingManager(undefined, undefined, () => library.lostPictures++);
    const loader = new GLTFLoader(manager).register((parser) => {
      // The usual loader fetches blob addresses, which the content security policy allows to images alone.
      parser.textureLoader = new TextureLoader(manager);
      const stored = parser.json as Stored;
      // Only the parts that are asked for are read, and none as a tree of three's.
      [library.#parser, library.#scenes, stored.scenes] = [parser, stored.scenes, []];
      return { name: 'library' };
    });
    await loader.parseAsync(bytes, '');
    return library;
  }

  part(part: number): Promise<Piece[]> {
    const pieces = this.#parts.get(part) ?? this.#read(part);
    this.#parts.set(part, pieces);
    return pieces;
  }

  /** Frees what it holds on the graphics card. */
  dispose(): void {
    for (const { geometry, material } of this.#drawn) {
      for (const value of Object.values(material)) if (value instanceof Texture) value.dispose();
      geometry.dispose();
      material.dispose();
    }
  }

  async #read(part: number): Promise<Piece[]> {
    const roots = this.#scenes?.[part]?.nodes;
    if (!roots) throw new Error(`its geometry has no part ${part}`);
    const first = Math.min(...roots);
    const found: Promise<Piece[]>[] = [];
    const visit = (index: number, above: Matrix4): void => {
      const node = (this.#parser.json as Stored).nodes[index];
      const { translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] } = node;
      const matrix = matrixAt(translation, rotation, scale).premultiply(above);
      if (node.mesh !== undefined) found.push(this.#pieces(node, { node: index - first, matrix }));
      for (const child of node.children ?? []) visit(child, matrix);
    };
    for (const root of roots) visit(root, new Matrix4());
    return (await Promise.all(found)).flat();
  }

  async #pieces({ mesh, skin, extensions }: StoredNode, place: Pick<Piece, 'node' | 'matrix'>): Promise<Piece[]> {
    const more: Pick<Piece, 'skin' | 'instances'> = {};
    if (skin !== undefined) {
      const { inverseBindMatrices, extras } = (this.#parser.json as Stored).skins[skin];
      const binds = await this.#numbers(inverseBindMatrices);
      more.skin = {
        joints: extras.joints,
        inverseBinds: extras.joints.map((_, at) => new Matrix4().fromArray(binds, 16 * at)),
      };
    }
    const copies = extensions?.EXT_mesh_gpu_instancing?.attributes;
    if (copies) {
      const [move, turn, size] = await Promise.all(
        ['TRANSLATION', 'ROTATION', 'SCALE'].map((name) => this.#numbers(copies[name])),
      );
      more.instances = new Float32Array((16 * move.length) / 3);
      for (let at = 0; 3 * at < move.length; at++) matrixAt(move, turn, size, at).toArray(more.instances, 16 * at);
    }
    const whole = (await this.#parser.getDependency('mesh', mesh as number)) as Object3D;
    return [whole, ...whole.children].filter(isDrawn).map((drawn) => {
      this.#drawn.add(drawn);
      return { ...place, ...more, drawn };
    });
  }

  async #numbers(accessor: number): Promise<ArrayLike<number>> {
    return ((await this.#parser.getDependency('accessor', accessor)) as BufferAttribute).array;
  }
}
