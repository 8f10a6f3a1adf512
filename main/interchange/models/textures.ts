import { hash } from 'node:crypto';
import { TextureInfo, type Document, type Texture } from '@gltf-transform/core';
import { EXTTextureAVIF, EXTTextureWebP, KHRTextureTransform } from '@gltf-transform/extensions';
import { messageOf } from '../../../core/base/errors.ts';
import type { MeshTexture } from '../kit/model.ts';
import { shownAs } from '../kit/pictures.ts';
import { decodePicture, encodePng } from './pictures/codecs.ts';
import type { Pixels } from './pictures/pixels.ts';

const { REPEAT, CLAMP_TO_EDGE, MIRRORED_REPEAT } = TextureInfo.WrapMode;
const WRAPS = { repeat: REPEAT, clamp: CLAMP_TO_EDGE, mirror: MIRRORED_REPEAT };

/** A material's maps often come from one picture. No more are held, since each may take 256 MB. */
const PIXELS_KEPT = 2;

/**
 * The pictures of a document, each stored once and in a format that a browser shows. `owner` is the name of a material, by
 * which the user is told of a picture that cannot be read.
 */
export class Textures {
  readonly note: (text: string) => void;
  readonly #document: Document;
  readonly #ids = new WeakMap<Uint8Array, string>();
  readonly #made = new Map<string, Promise<unknown>>();
  readonly #unreadable = new Set<string>();
  #recent: [id: string, pixels: Pixels][] = [];

  constructor(document: Document, note: (text: string) => void) {
    this.#document = document;
    this.note = note;
  }

  /** The same for equal bytes. */
  idOf(bytes: Uint8Array): string {
    const id = this.#ids.get(bytes) ?? hash('sha1', bytes);
    this.#ids.set(bytes, id);
    return id;
  }

  /** Makes something of pictures only the first time that it is asked for by this key. */
  once<T>(key: unknown[], make: () => Promise<T>): Promise<T> {
    const text = JSON.stringify(key);
    if (!this.#made.has(text)) this.#made.set(text, make());
    return this.#made.get(text) as Promise<T>;
  }

  /** Null for a picture that cannot be read. */
  store(bytes: Uint8Array, owner: string): Promise<Texture | null> {
    return this.once([this.idOf(bytes)], async () => {
      const mime = shownAs(bytes);
      if (mime === 'image/webp') this.#document.createExtension(EXTTextureWebP).setRequired(true);
      if (mime === 'image/avif') this.#document.createExtension(EXTTextureAVIF).setRequired(true);
      if (mime) return this.#document.createTexture().setImage(bytes).setMimeType(mime);
      const pixels = await this.pixels(bytes, owner);
      return pixels ? this.storePixels(pixels) : null;
    });
  }

  async storePixels(pixels: Pixels): Promise<Texture> {
    const png = await encodePng(pixels);
    return this.#document.createTexture().setImage(png).setMimeType('image/png');
  }

  /** Undefined for a picture that cannot be read. Without an owner, nothing is said. */
  async pixels(bytes: Uint8Array, owner?: string): Promise<Pixels | undefined> {
    const id = this.idOf(bytes);
    // A reader gives no bytes for a picture that it has reported missing.
    if (bytes.length === 0 || this.#unreadable.has(id)) return undefined;
    try {
      const pixels = this.#recent.find(([own]) => own === id)?.[1] ?? (await decodePicture(bytes));
      this.#recent = this.#recent.filter(([own]) => own !== id).slice(1 - PIXELS_KEPT);
      this.#recent.push([id, pixels]);
      return pixels;
    } catch (error) {
      if (owner === undefined) return undefined;
      this.#unreadable.add(id);
      this.note(`A picture of the material "${owner}" was left out: ${messageOf(error)}.`);
      return undefined;
    }
  }

  /** Says how a slot's texture lies on the surface. */
  lay(info: TextureInfo | null, { uvSet = 0, wrap = ['repeat', 'repeat'], transform }: MeshTexture): void {
    info?.setTexCoord(uvSet).setWrapS(WRAPS[wrap[0]]).setWrapT(WRAPS[wrap[1]]);
    if (!info || !transform) return;
    const { offset = [0, 0], scale = [1, 1], rotation = 0 } = transform;
    const moved = this.#document.createExtension(KHRTextureTransform).createTransform();
    info.setExtension(
      KHRTextureTransform.EXTENSION_NAME,
      moved.setOffset(offset).setScale(scale).setRotation(rotation),
    );
  }
}
