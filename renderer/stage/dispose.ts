import { Light, Line, Mesh, Points, type BufferGeometry, type Material, type Object3D } from 'three';

/** Takes an object out of its scene and frees what it and its children hold on the graphics card. */
export function disposeTree(root: Object3D): void {
  root.removeFromParent();
  root.traverse((object) => {
    if (object instanceof Light) object.dispose();
    if (!(object instanceof Mesh || object instanceof Line || object instanceof Points)) return;
    const { geometry, material } = object as { geometry: BufferGeometry; material: Material | Material[] };
    for (const part of [geometry, material].flat()) part.dispose();
  });
}
