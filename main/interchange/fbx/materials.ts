import type { ImportContext, SourceFile } from '../kit/importer.ts';
import type { MeshMaterial } from '../kit/model.ts';
import type { FbxDocument, FbxObject } from './document.ts';
import { textOf } from './record.ts';
import { APPLICATIONS_MODELS, LAMBERT, PHONG, PRINCIPLED, type ShadingModel } from './shading.ts';
import { Surface } from './surface.ts';
import { Textures } from './textures.ts';

/** The applications that write FBX draw both sides of a face. */
const PLAIN: MeshMaterial = { name: 'Default', color: [0.6, 0.6, 0.6], doubleSided: true };
/** 3ds Max lists each map a second time, by number or by Arnold's name. */
const REPEATED = /^(mapM\d+|normalCamera)$/;

export class Materials {
  readonly #textures: Textures;
  readonly #note: ImportContext['note'];
  readonly #principled: boolean;
  readonly #read = new Map<string, MeshMaterial>();
  readonly #unreadMaps = new Set<string>();
  readonly #lacking = new Set<string>();

  constructor(document: FbxDocument, file: SourceFile, context: ImportContext) {
    this.#textures = new Textures(document, file, context);
    this.#note = context.note;
    this.#principled = /^Blender(?![^-]*- 2\.[0-7])/.test(document.creator);
  }

  /** A texture names its UV set, so a material depends on the names of its mesh's. */
  get(material: FbxObject | undefined, uvSets: string[]): MeshMaterial {
    if (!material) return PLAIN;
    const key = [material.id, ...uvSets.slice(1)].join('\0');
    const read = this.#read.get(key) ?? this.#convert(material, uvSets);
    this.#read.set(key, read);
    return read;
  }

  noteLeftOut(): void {
    if (this.#lacking.size > 0) this.#note(`Left out of materials: ${[...this.#lacking].join(', ')}.`);
    if (this.#unreadMaps.size > 0) this.#note(`These maps were left out: ${[...this.#unreadMaps].join(', ')}.`);
  }

  #modelOf(material: FbxObject): ShadingModel {
    for (const [property, model] of APPLICATIONS_MODELS) if (material.sets(property)) return model;
    const stated = textOf(material.record, 'ShadingModel').toLowerCase();
    if (stated === 'unknown') this.#note('Materials of a kind that is not known were read as plain Phong ones.');
    return this.#principled ? PRINCIPLED : stated === 'lambert' ? LAMBERT : PHONG;
  }

  #convert(material: FbxObject, uvSets: string[]): MeshMaterial {
    const model = this.#modelOf(material);
    const surface = new Surface(material, model.prefix, this.#textures, uvSets);
    const shading = model.read(surface);
    for (const [name, what] of Object.entries(model.lacking ?? {}))
      if (surface.number(name, 0)) this.#lacking.add(what);
    for (const name of surface.unread) if (!REPEATED.test(name)) this.#unreadMaps.add(name);
    return { name: material.name, doubleSided: true, ...shading };
  }
}
