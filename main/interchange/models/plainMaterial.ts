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
import { MaterialMaps, type Mapped } from './materialMaps.ts';
import type { Textures } from './textures.ts';

function fraction(value: number | undefined, usual: number): number {
  return value === undefined || Number.isNaN(value) ? usual : clamp(value, 0, 1);
}

function setFactors(document: Document, material: Material, source: MeshMaterial, mapped: Mapped): void {
  const [red, green, blue] = source.color.map((value) => fraction(value, 0.6));
  const opacity = fraction(source.opacity, 1);
  const emissive =
    mapped.emissive === false ? [0, 0, 0] : (source.emissive ?? Array<number>(3).fill(mapped.emissive ? 1 : 0));
  const strength = Math.max(1, ...emissive.filter(Number.isFinite));
  material
    .setBaseColorFactor([red, green, blue, opacity])
    .setAlphaMode(source.alphaCutoff ? 'MASK' : opacity < 1 ? 'BLEND' : mapped.coverage)
    .setAlphaCutoff(fraction(source.alphaCutoff, 0.5))
    .setRoughnessFactor(mapped.roughness === false ? 0.6 : fraction(source.roughness, mapped.roughness ? 1 : 0.6))
    .setMetallicFactor(mapped.metalness === false ? 0 : fraction(source.metalness, mapped.metalness ? 1 : 0))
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
  setFactors(document, material, source, await new MaterialMaps(textures, source).putOn(material));
  return material.setNormalScale(Number.isFinite(source.bumpScale) ? (source.bumpScale as number) : 1);
}
