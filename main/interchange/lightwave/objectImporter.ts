import { UserError } from '../../../core/base/errors.ts';
import type { ImportContext, ImportedItem, Importer, SourceFile } from '../kit/importer.ts';
import type { MeshPart } from '../kit/model.ts';
import { pictureOf } from '../kit/pictures.ts';
import { ObjectParser, type Layer } from './objectParser.ts';
import { meshPart } from './polygons.ts';
import { plainSurface } from './surfaces.ts';

export interface ObjectLayer extends Pick<Layer, 'number' | 'name' | 'pivot' | 'parent'> {
  parts: MeshPart[];
}

function loadPictures({ surfaces, clips }: ObjectParser, from: SourceFile, context: ImportContext): void {
  for (const { picture, material } of surfaces.values()) {
    if (!picture) continue;
    const path = clips.get(picture.clip);
    const bytes = path === undefined ? undefined : context.find(path, from)?.bytes;
    if (!bytes) context.note(`The picture of "${material.name}" was not found.`);
    const texture = bytes && pictureOf(bytes, context);
    // In LightWave a picture replaces the colour, where ours is multiplied by it.
    if (texture) Object.assign(material, { texture, color: [1, 1, 1] });
  }
}

export function readObject(file: SourceFile, context: ImportContext): ObjectLayer[] {
  const object = new ObjectParser(file.bytes, (text) => context.note(text));
  loadPictures(object, file, context);
  return object.layers.map((layer) => {
    const parts = [...Map.groupBy(layer.polygons, ({ tag }) => object.tags[tag] ?? 'Default')]
      .map(([name, polygons]) => meshPart(layer, polygons, object.surfaces.get(name) ?? plainSurface(name)))
      .filter(({ indices }) => indices?.length);
    return { number: layer.number, name: layer.name, pivot: layer.pivot, parent: layer.parent, parts };
  });
}

/** An item for each layer, placed so that it turns about the layer's pivot. */
export const lightwaveObjectImporter: Importer = {
  label: 'LightWave object',
  extensions: ['lwo'],
  read(file, context) {
    const layers = readObject(file, context);
    if (layers.every(({ parts }) => parts.length === 0)) throw new UserError('The object has no faces.');
    const items = layers.map(({ number, name, pivot, parent, parts }, index): ImportedItem => {
      const above = layers.findIndex((layer) => layer.number === parent);
      return {
        name: layers.length === 1 ? file.stem : `${file.stem}:${name || `Layer${number}`}`,
        ...(parts.length > 0 ? { type: 'model', parts, source: { path: file.path, layer: number } } : { type: 'null' }),
        parent: above < 0 || above === index ? undefined : above,
        pivot: { position: pivot, rotation: [0, 0, 0] },
        values: { 'Position.X': pivot[0], 'Position.Y': pivot[1], 'Position.Z': pivot[2] },
      };
    });
    return { items, metresPerUnit: 1, up: 'Y' };
  },
};
