import { UserError } from '../../../core/base/errors.ts';
import type { ImportContext, ImportedItem, Importer, SourceFile } from '../kit/importer.ts';
import type { MeshMaterial, MeshPart } from '../kit/model.ts';
import { materialOf } from './materials.ts';
import { ObjectParser, type Layer } from './objectParser.ts';
import { meshPart } from './polygons.ts';
import { plainSurface, type Surface, type SurfacePicture } from './surfaces.ts';

export interface ObjectLayer extends Pick<Layer, 'number' | 'name' | 'pivot' | 'parent'> {
  parts: MeshPart[];
}

export function readObject(file: SourceFile, context: ImportContext): ObjectLayer[] {
  const note = (text: string): void => context.note(text);
  const object = new ObjectParser(file.bytes, file.decode, note);
  const looks = new Map<string, [Surface, MeshMaterial]>();
  const lookOf = (name: string): [Surface, MeshMaterial] => {
    const surface = object.surfaces.get(name) ?? plainSurface(name);
    const load = ({ clip }: SurfacePicture): Uint8Array | undefined => {
      const path = object.clips.get(clip);
      const bytes = path === undefined ? undefined : context.find(path, file)?.bytes;
      if (!bytes) note(`The picture ${path === undefined ? '' : `${path} `}of "${name}" was not found.`);
      return bytes;
    };
    const look = looks.get(name) ?? [surface, materialOf(surface, load, note)];
    looks.set(name, look);
    return look;
  };
  return object.layers.map((layer) => {
    const parts = [...Map.groupBy(layer.polygons, ({ tag }) => object.tags[tag] ?? 'Default')]
      .map(([name, polygons]) => meshPart(layer, polygons, ...lookOf(name)))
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
