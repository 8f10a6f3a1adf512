import { Primitive, type Accessor, type Material, type Mesh } from '@gltf-transform/core';
import type { ImportContext, MeshMaterial, MeshPart } from '../kit/importer.ts';
import { pictureOf } from '../kit/pictures.ts';

/** An accessor's first `width` numbers of each element, with any quantisation undone. */
export function floatsOf(accessor: Accessor, width = accessor.getElementSize()): Float32Array {
  const floats = new Float32Array(accessor.getCount() * width);
  const element: number[] = [];
  for (let index = 0; index < accessor.getCount(); index++) {
    accessor.getElement(index, element);
    for (let part = 0; part < width; part++) floats[index * width + part] = element[part];
  }
  return floats;
}

function materialOf(material: Material | null, context: ImportContext): MeshMaterial {
  if (!material) return { name: 'Default', color: [0.6, 0.6, 0.6] };
  const [red, green, blue, alpha] = material.getBaseColorFactor();
  const image = material.getBaseColorTexture()?.getImage();
  const mapped = material.getMetallicRoughnessTexture() !== null;
  if (mapped || material.getNormalTexture() || material.getEmissiveTexture())
    context.note('Textures other than the base colour were left out.');
  return {
    name: material.getName(),
    color: [red, green, blue],
    opacity: material.getAlphaMode() === 'BLEND' ? alpha : 1,
    roughness: material.getRoughnessFactor(),
    // The factor only scales the map, and is usually 1.
    metalness: mapped ? 0 : material.getMetallicFactor(),
    doubleSided: material.getDoubleSided(),
    texture: image?.length ? pictureOf(image, context) : undefined,
  };
}

function trianglesOf(primitive: Primitive, vertices: number): Uint32Array | undefined {
  const given = primitive.getIndices()?.getArray();
  const mode = primitive.getMode();
  if (mode === Primitive.Mode.TRIANGLES) return given ? Uint32Array.from(given) : undefined;
  const order = given ?? Uint32Array.from({ length: vertices }, (_, index) => index);
  const triangles = new Uint32Array(Math.max(0, order.length - 2) * 3);
  for (let index = 0; index + 2 < order.length; index++) {
    const corners =
      mode === Primitive.Mode.TRIANGLE_FAN
        ? [0, index + 1, index + 2]
        : [index, index + 1 + (index % 2), index + 2 - (index % 2)];
    triangles.set(
      corners.map((corner) => order[corner]),
      index * 3,
    );
  }
  return triangles;
}

export function partsOf(mesh: Mesh, context: ImportContext): MeshPart[] {
  return mesh.listPrimitives().flatMap((primitive) => {
    const attribute = (name: string, width: number): Float32Array | undefined => {
      const accessor = primitive.getAttribute(name);
      return accessor ? floatsOf(accessor, width) : undefined;
    };
    const positions = attribute('POSITION', 3);
    if (primitive.listTargets().length > 0) context.note('Morph targets were left out.');
    if (!positions || primitive.getMode() < Primitive.Mode.TRIANGLES) {
      context.note('Points and lines were left out.');
      return [];
    }
    return {
      positions,
      normals: attribute('NORMAL', 3),
      uvs: attribute('TEXCOORD_0', 2),
      colors: attribute('COLOR_0', 3),
      indices: trianglesOf(primitive, positions.length / 3),
      material: materialOf(primitive.getMaterial(), context),
    };
  });
}
