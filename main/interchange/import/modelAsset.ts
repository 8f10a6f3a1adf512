import { Document, NodeIO, type Accessor, type Material, type Texture } from '@gltf-transform/core';
import { EXTTextureWebP } from '@gltf-transform/extensions';
import { BufferAttribute, Matrix3, type Matrix4 } from 'three';
import { clamp } from '../../../core/math/scalar.ts';
import { newAsset, type Asset } from '../../store/batch.ts';
import type { MeshMaterial, MeshPart } from '../kit/importer.ts';

/** A copy of a part, moved by a right-handed matrix. Its fronts stay fronts if that mirrors it. */
export function placePart(part: MeshPart, matrix: Matrix4): MeshPart {
  const positions = part.positions.slice();
  new BufferAttribute(positions, 3).applyMatrix4(matrix);
  const normals = part.normals?.slice();
  if (normals) new BufferAttribute(normals, 3).applyNormalMatrix(new Matrix3().getNormalMatrix(matrix));
  if (matrix.determinant() >= 0) return { ...part, positions, normals };
  const indices = part.indices ?? new Uint32Array(positions.length / 3).map((_, index) => index);
  return { ...part, positions, normals, indices: indices.toReversed() };
}

function fraction(value: number | undefined, usual: number): number {
  return value === undefined || Number.isNaN(value) ? usual : clamp(value, 0, 1);
}

/** Stores parts as one GLB. */
export async function modelAsset(parts: readonly MeshPart[]): Promise<Asset> {
  const document = new Document();
  const buffer = document.createBuffer();
  const textures = new Map<Uint8Array, Texture>();
  const materials = new Map<MeshMaterial, Material>();

  const accessor = (type: 'SCALAR' | 'VEC2' | 'VEC3', array?: Float32Array | Uint32Array): Accessor | null =>
    array ? document.createAccessor('', buffer).setType(type).setArray(array.slice()) : null;

  function materialOf(source: MeshMaterial): Material {
    const [red, green, blue] = source.color.map((value) => fraction(value, 0.6));
    const opacity = fraction(source.opacity, 1);
    const material = document
      .createMaterial(source.name)
      .setBaseColorFactor([red, green, blue, opacity])
      .setAlphaMode(opacity < 1 ? 'BLEND' : 'OPAQUE')
      .setRoughnessFactor(fraction(source.roughness, 0.6))
      .setMetallicFactor(fraction(source.metalness, 0))
      .setDoubleSided(source.doubleSided ?? false);
    materials.set(source, material);
    if (!source.texture) return material;
    const { bytes, mime } = source.texture;
    if (mime === 'image/webp') document.createExtension(EXTTextureWebP).setRequired(true);
    const texture = textures.get(bytes) ?? document.createTexture().setImage(bytes).setMimeType(mime);
    textures.set(bytes, texture);
    return material.setBaseColorTexture(texture);
  }

  const mesh = document.createMesh();
  for (const { positions, normals, uvs, colors, indices, material } of parts) {
    const primitive = document
      .createPrimitive()
      .setAttribute('POSITION', accessor('VEC3', positions))
      .setAttribute('NORMAL', accessor('VEC3', normals))
      .setAttribute('TEXCOORD_0', accessor('VEC2', uvs))
      .setAttribute('COLOR_0', accessor('VEC3', colors))
      .setIndices(accessor('SCALAR', indices))
      .setMaterial(materials.get(material) ?? materialOf(material));
    mesh.addPrimitive(primitive);
  }
  document.getRoot().setDefaultScene(document.createScene().addChild(document.createNode().setMesh(mesh)));
  return newAsset(await new NodeIO().registerExtensions([EXTTextureWebP]).writeBinary(document));
}
