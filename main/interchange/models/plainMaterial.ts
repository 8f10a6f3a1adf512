/** Maps the material of a format other than glTF onto glTF's. */
import type { Document, Material } from '@gltf-transform/core';
import {
  KHRMaterialsClearcoat,
  KHRMaterialsEmissiveStrength,
  KHRMaterialsIOR,
  KHRMaterialsTransmission,
  KHRMaterialsUnlit,
} from '@gltf-transform/extensions';
import { clamp, type Vec3 } from '../../../core/math/scalar.ts';
import type { MeshMaterial } from '../kit/model.ts';
import type { Textures } from './textures.ts';

function fraction(value: number | undefined, usual: number): number {
  return value === undefined || Number.isNaN(value) ? usual : clamp(value, 0, 1);
}

function setFactors(document: Document, material: Material, source: MeshMaterial): void {
  const [red, green, blue] = source.color.map((value) => fraction(value, 0.6));
  const opacity = fraction(source.opacity, 1);
  const emissive = source.emissive ?? [0, 0, 0];
  const strength = Math.max(1, ...emissive.filter(Number.isFinite));
  material
    .setBaseColorFactor([red, green, blue, opacity])
    .setAlphaMode(source.alphaCutoff ? 'MASK' : opacity < 1 || source.maps?.opacity ? 'BLEND' : 'OPAQUE')
    .setAlphaCutoff(fraction(source.alphaCutoff, 0.5))
    .setRoughnessFactor(fraction(source.roughness, 0.6))
    .setMetallicFactor(fraction(source.metalness, 0))
    .setEmissiveFactor(emissive.map((value) => fraction(value / strength, 0)) as Vec3)
    .setDoubleSided(source.doubleSided ?? false);
  const [transmission, clearcoat] = [fraction(source.transmission, 0), fraction(source.clearcoat, 0)];
  const more = [
    strength > 1 &&
      document.createExtension(KHRMaterialsEmissiveStrength).createEmissiveStrength().setEmissiveStrength(strength),
    transmission > 0 &&
      document.createExtension(KHRMaterialsTransmission).createTransmission().setTransmissionFactor(transmission),
    transmission > 0 &&
      (source.ior ?? 0) >= 1 &&
      document
        .createExtension(KHRMaterialsIOR)
        .createIOR()
        .setIOR(source.ior ?? 1.5),
    clearcoat > 0 &&
      document
        .createExtension(KHRMaterialsClearcoat)
        .createClearcoat()
        .setClearcoatFactor(clearcoat)
        .setClearcoatRoughnessFactor(fraction(source.clearcoatRoughness, 0)),
    source.unlit === true && document.createExtension(KHRMaterialsUnlit).createUnlit(),
  ];
  for (const property of more) if (property) material.setExtension(property.extensionName, property);
}

export async function plainMaterial(document: Document, textures: Textures, source: MeshMaterial): Promise<Material> {
  const material = document.createMaterial(source.name);
  setFactors(document, material, source);
  const slots = { BaseColor: source.texture, Normal: source.maps?.normal, Emissive: source.maps?.emissive };
  for (const slot of ['BaseColor', 'Normal', 'Emissive'] as const) {
    const map = slots[slot];
    if (!map) continue;
    material[`set${slot}Texture`](await textures.store(map.bytes));
    textures.lay(material[`get${slot}TextureInfo`](), map);
  }
  return material.setNormalScale(source.bumpScale ?? 1);
}
