/** Copies a glTF file's material whole into another document. */
import { Document, PropertyType, Texture, type Extension, type Material, type Property } from '@gltf-transform/core';
import { KHRTextureTransform, type PBRSpecularGlossiness } from '@gltf-transform/extensions';
import { DRAWN_EXTENSIONS } from '../kit/gltfNodes.ts';
import type { Textures } from './textures.ts';

const SPECULAR_GLOSSINESS = 'KHR_materials_pbrSpecularGlossiness';

/** three no longer draws the older model, so it becomes the nearest surface of the newer. */
function modernise(material: Material, note: (text: string) => void): void {
  const older = material.getExtension<PBRSpecularGlossiness>(SPECULAR_GLOSSINESS);
  if (!older) return;
  note('Specular-glossiness materials kept their colour and gloss, but not their specular colour or its map.');
  material
    .setBaseColorFactor(older.getDiffuseFactor())
    .setBaseColorTexture(older.getDiffuseTexture())
    .setMetallicFactor(0);
  material.setRoughnessFactor(older.getSpecularGlossinessTexture() ? 0.6 : 1 - older.getGlossinessFactor());
  const info = older.getDiffuseTextureInfo();
  if (info) material.getBaseColorTextureInfo()?.copy(info, (property) => property);
}

/** All that a property refers to, however deep. */
function referredBy(property: Property): Property[] {
  return property
    .getGraph()
    .listChildren(property)
    .flatMap((child) => [child, ...referredBy(child)]);
}

export async function copiedMaterial(
  document: Document,
  textures: Textures,
  source: Material,
  note: (text: string) => void,
): Promise<Material> {
  modernise(source, note);
  for (const { extensionName } of source.listExtensions())
    if (!DRAWN_EXTENSIONS.includes(extensionName)) source.setExtension(extensionName, null);
  const kept = new Set<string>([...DRAWN_EXTENSIONS, KHRTextureTransform.EXTENSION_NAME]);
  for (const extension of Document.fromGraph(source.getGraph())?.getRoot().listExtensionsUsed() ?? []) {
    if (kept.has(extension.extensionName))
      document.createExtension(extension.constructor as new (doc: Document) => Extension);
  }
  const copies = new Map<Property, Property>();
  const unreadable: Texture[] = [];
  for (const texture of referredBy(source).filter((property) => property instanceof Texture)) {
    const stored = await textures.store(texture.getImage() ?? new Uint8Array(), source.getName());
    copies.set(texture, stored ?? unreadable[unreadable.push(document.createTexture()) - 1]);
  }
  const copyOf = (property: Property): Property => {
    // Its holder has one of its own, and copies into that.
    if (property.propertyType === (PropertyType.TEXTURE_INFO as string)) return property;
    if (!copies.has(property)) {
      const Kind = property.constructor as new (graph: ReturnType<Document['getGraph']>) => Property;
      copies.set(property, new Kind(document.getGraph()).copy(property, copyOf));
    }
    return copies.get(property) as Property;
  };
  const material = copyOf(source) as Material;
  for (const texture of unreadable) texture.dispose();
  return material;
}
