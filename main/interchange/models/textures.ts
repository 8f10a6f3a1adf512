import { TextureInfo, type Document, type Texture } from '@gltf-transform/core';
import { EXTTextureAVIF, EXTTextureWebP, KHRTextureTransform } from '@gltf-transform/extensions';
import type { MeshTexture } from '../kit/model.ts';
import { pictureOf } from '../kit/pictures.ts';

const { REPEAT, CLAMP_TO_EDGE, MIRRORED_REPEAT } = TextureInfo.WrapMode;
const WRAPS = { repeat: REPEAT, clamp: CLAMP_TO_EDGE, mirror: MIRRORED_REPEAT };

/** The pictures of a document, each stored once and in a format that a browser shows. */
export class Textures {
  readonly #document: Document;
  readonly #note: (text: string) => void;
  readonly #stored = new Map<Uint8Array, Texture | null>();

  constructor(document: Document, note: (text: string) => void) {
    this.#document = document;
    this.#note = note;
  }

  /** Null for a picture that cannot be read, of which the user is told. */
  async store(bytes: Uint8Array): Promise<Texture | null> {
    if (!this.#stored.has(bytes)) {
      const picture = await Promise.resolve(bytes.length > 0 ? pictureOf(bytes, { note: this.#note }) : undefined);
      if (picture?.mime === 'image/webp') this.#document.createExtension(EXTTextureWebP).setRequired(true);
      if (picture?.mime === 'image/avif') this.#document.createExtension(EXTTextureAVIF).setRequired(true);
      this.#stored.set(
        bytes,
        picture ? this.#document.createTexture().setImage(picture.bytes).setMimeType(picture.mime) : null,
      );
    }
    return this.#stored.get(bytes) ?? null;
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
