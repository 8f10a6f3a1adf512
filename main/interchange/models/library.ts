/**
 * All the models of one import are stored as one GLB, so that they share meshes, materials and pictures and come to a window
 * in one request. Each model is one of its scenes, which an item names as its `Part`. A model's nodes follow each other,
 * in the order of its rig. Its clips are in the rig alone.
 */
import {
  Document,
  Material,
  NodeIO,
  Primitive,
  VertexLayout,
  type Accessor,
  type GLTF,
  type Mesh,
  type Node,
  type vec3,
  type vec4,
} from '@gltf-transform/core';
import { ALL_EXTENSIONS, EXTMeshGPUInstancing } from '@gltf-transform/extensions';
import { TRS_SIZE } from '../../../core/model/rig.ts';
import { newAsset, type Asset } from '../../store/batch.ts';
import { gltfNodeReader, INSTANCING, POINT_ATTRIBUTE } from '../kit/gltfNodes.ts';
import type { MeshPart, ModelNode } from '../kit/model.ts';
import { checkLimit } from '../kit/validate.ts';
import { copiedMaterial } from './copiedMaterial.ts';
import { plainMaterial } from './plainMaterial.ts';
import { Textures } from './textures.ts';

export const MAX_ASSET_BYTES = 900 * 2 ** 20;

const TYPES: GLTF.AccessorType[] = ['SCALAR', 'VEC2', 'VEC3', 'VEC4'];
const MODES = { points: Primitive.Mode.POINTS, lines: Primitive.Mode.LINES };

function newIo(): NodeIO {
  return new NodeIO().registerExtensions(ALL_EXTENSIONS).setVertexLayout(VertexLayout.SEPARATE);
}

export class Library {
  readonly #document = new Document();
  readonly #buffer = this.#document.createBuffer();
  readonly #note: (text: string) => void;
  readonly #textures: Textures;
  readonly #materials = new Map<MeshPart['material'], Material>();
  /** Those that something bends are never shared with those that nothing does. */
  readonly #meshes = new Map<MeshPart[], Map<string, Mesh>>();
  #parts = 0;
  #bytes = 0;

  constructor(note: (text: string) => void) {
    this.#note = note;
    this.#textures = new Textures(this.#document, note);
  }

  /** Gives its part's number. Only the `cached` nodes keep their parts' `points`; left out, all do. */
  async add(nodes: ModelNode[], cached?: ReadonlySet<number>): Promise<number> {
    const scene = this.#document.createScene();
    const made = nodes.map(({ name, rest }) =>
      this.#document
        .createNode(name)
        .setTranslation(rest.slice(0, 3) as vec3)
        .setRotation(rest.slice(3, 7) as vec4)
        .setScale(rest.slice(7) as vec3),
    );
    for (const [index, node] of nodes.entries()) {
      (node.parent === undefined ? scene : made[node.parent]).addChild(made[index]);
      if (node.parts?.length) await this.#fill(made, index, node, cached?.has(index) ?? true);
    }
    return this.#parts++;
  }

  async asset(): Promise<Asset> {
    const asset = newAsset(await newIo().writeBinary(this.#document));
    checkLimit(asset.data.length, MAX_ASSET_BYTES, 'bytes of geometry and pictures');
    return asset;
  }

  async #fill(made: Node[], index: number, { parts = [], skin, instances }: ModelNode, cached: boolean): Promise<void> {
    const document = this.#document;
    const [variants, variant] = [this.#meshes.get(parts) ?? new Map<string, Mesh>(), `${!skin} ${cached}`];
    const mesh = variants.get(variant) ?? (await this.#mesh(parts, skin !== undefined, cached));
    this.#meshes.set(parts, variants.set(variant, mesh));
    made[index].setMesh(mesh);
    if (skin) {
      const binds = this.#accessor(skin.inverseBinds.slice(0, 16 * skin.joints.length), 1).setType('MAT4');
      const stored = document.createSkin().setInverseBindMatrices(binds);
      // A skin may name a joint twice, with different binds, which the list of a document's skin cannot.
      stored.setExtras({ joints: skin.joints });
      for (const joint of skin.joints) stored.addJoint(made[joint]);
      made[index].setSkin(stored);
    }
    if (!instances) return;
    const batch = document.createExtension(EXTMeshGPUInstancing).createInstancedMesh();
    for (const [name, from, to] of [
      ['TRANSLATION', 0, 3],
      ['ROTATION', 3, 7],
      ['SCALE', 7, 10],
    ] as const) {
      const values = instances.filter((_, at) => at % TRS_SIZE >= from && at % TRS_SIZE < to);
      batch.setAttribute(name, this.#accessor(values, to - from));
    }
    made[index].setExtension(INSTANCING, batch);
  }

  async #mesh(parts: MeshPart[], skinned: boolean, cached: boolean): Promise<Mesh> {
    const mesh = this.#document.createMesh();
    for (const part of parts) {
      const { mode, positions, indices, moreUvs = [], morphs = [] } = part;
      const vertices = positions.length / 3;
      if ((indices?.length ?? vertices) === 0) continue;
      const primitive = this.#document.createPrimitive().setMaterial(await this.#material(part.material));
      const lists = {
        ...{ POSITION: positions, NORMAL: part.normals, TANGENT: part.tangents, COLOR_0: part.colors },
        ...Object.fromEntries([part.uvs, ...moreUvs].map((set, index) => [`TEXCOORD_${index}`, set])),
        ...(skinned && { JOINTS_0: part.joints, WEIGHTS_0: part.weights }),
        [POINT_ATTRIBUTE]: cached && part.points ? Float32Array.from(part.points) : undefined,
      };
      for (const [name, list] of Object.entries(lists))
        if (list) primitive.setAttribute(name, this.#accessor(list, list.length / vertices));
      if (indices) primitive.setIndices(this.#accessor(vertices < 2 ** 16 ? new Uint16Array(indices) : indices, 1));
      if (mode) primitive.setMode(MODES[mode]);
      const bendsNormals = morphs.some(({ normals }) => normals);
      for (const morph of morphs) {
        const target = this.#document
          .createPrimitiveTarget(morph.name)
          .setAttribute('POSITION', this.#accessor(morph.positions, 3));
        if (bendsNormals)
          target.setAttribute('NORMAL', this.#accessor(morph.normals ?? new Float32Array(positions.length), 3));
        primitive.addTarget(target);
      }
      mesh.addPrimitive(primitive);
    }
    return mesh;
  }

  #accessor(list: Float32Array | Uint32Array | Uint16Array, size: number): Accessor {
    checkLimit((this.#bytes += list.byteLength), MAX_ASSET_BYTES, 'bytes of geometry and pictures');
    return this.#document
      .createAccessor('', this.#buffer)
      .setType(TYPES[size - 1])
      .setArray(list as Float32Array<ArrayBuffer>);
  }

  async #material(source: MeshPart['material']): Promise<Material> {
    const material =
      this.#materials.get(source) ??
      (source instanceof Material
        ? await copiedMaterial(this.#document, this.#textures, source, this.#note)
        : await plainMaterial(this.#document, this.#textures, source));
    this.#materials.set(source, material);
    return material;
  }
}

/** Gives the nodes of any part of a stored library. A model that an earlier release stored is a library of one part. */
export async function openLibrary(bytes: Uint8Array): Promise<(part: number) => ModelNode[]> {
  const root = (await newIo().readBinary(bytes)).getRoot();
  const [scenes, all] = [root.listScenes(), root.listNodes()];
  const places = new Map(all.map((node, place) => [node, place]));
  const firsts = scenes.map((scene) => Math.min(...scene.listChildren().map((node) => places.get(node) as number)));
  const read = gltfNodeReader(() => {});
  return (part) => {
    const nodes = part < scenes.length ? all.slice(firsts[part], firsts.at(part + 1)) : [];
    return read(nodes).map((node, place) => {
      const joints = nodes[place].getSkin()?.getExtras().joints as number[] | undefined;
      return node.skin && joints ? { ...node, skin: { ...node.skin, joints } } : node;
    });
  };
}
