import { Mesh, MeshStandardMaterial, TextureLoader, type Object3D } from 'three';
import { assetUrl } from '../engine/token.ts';

interface Shared {
  model: Promise<Object3D>;
  users: number;
}

const inUse = new Map<string, Shared>();

async function load(id: string): Promise<Object3D> {
  const { GLTFLoader } = await import('three/addons/loaders/GLTFLoader.js');
  const loader = new GLTFLoader().register((parser) => {
    // The usual loader fetches blob addresses, which the content security policy allows to images alone.
    parser.textureLoader = new TextureLoader();
    return { name: 'images' };
  });
  const { scene } = await loader.loadAsync(assetUrl(encodeURIComponent(id)));
  scene.traverse((object) => (object.castShadow = object.receiveShadow = true));
  return scene;
}

function freePictures(model: Object3D): void {
  model.traverse((object) => {
    if (object instanceof Mesh && object.material instanceof MeshStandardMaterial) object.material.map?.dispose();
  });
}

/** A copy of a stored model. Copies share geometry and pictures, which are loaded once and kept until all are released. */
export function borrowModel(id: string): { copy: Promise<Object3D>; release(): void } {
  const shared = inUse.get(id) ?? { model: load(id), users: 0 };
  inUse.set(id, shared);
  shared.users++;
  return {
    copy: shared.model.then((model) => model.clone()),
    release() {
      if (--shared.users > 0) return;
      inUse.delete(id);
      shared.model.then(freePictures, () => {});
    },
  };
}
