import {
  BoxGeometry,
  ConeGeometry,
  CylinderGeometry,
  DoubleSide,
  Mesh,
  MeshStandardMaterial,
  PlaneGeometry,
  SphereGeometry,
  TorusGeometry,
  type BufferGeometry,
} from 'three';
import { propertyOf } from '../../core/scene/item.ts';
import { MESH_SHAPES } from '../../core/scene/itemTypes.ts';
import { numberProperty, readColor, type VisualType } from './visual.ts';

/** Each fills a one-metre cube about the origin, with its axis along Y. The plane lies flat in it. */
const UNIT_SHAPES: Record<(typeof MESH_SHAPES)[number], () => BufferGeometry> = {
  box: () => new BoxGeometry(),
  sphere: () => new SphereGeometry(0.5, 40, 20),
  cylinder: () => new CylinderGeometry(0.5, 0.5, 1, 64),
  cone: () => new ConeGeometry(0.5, 1, 48),
  torus: () => new TorusGeometry(0.375, 0.125, 16, 48).rotateX(Math.PI / 2).scale(1, 4, 1),
  plane: () => new PlaneGeometry().rotateX(-Math.PI / 2),
};

export const meshVisual: VisualType = {
  type: 'mesh',
  create(item) {
    const shape = MESH_SHAPES.find((name) => name === propertyOf(item, 'Shape')) ?? 'box';
    const material = new MeshStandardMaterial({
      roughness: numberProperty(item, 'Roughness'),
      metalness: numberProperty(item, 'Metalness'),
    });
    // A floor gives way to the grid and to whatever else lies in its plane.
    if (shape === 'plane')
      material.setValues({ side: DoubleSide, polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 2 });
    const mesh = new Mesh(UNIT_SHAPES[shape](), material);
    mesh.scale.set(numberProperty(item, 'Width'), numberProperty(item, 'Height'), numberProperty(item, 'Depth'));
    mesh.receiveShadow = true;
    // With no thickness, a plane would streak itself with its own shadow.
    mesh.castShadow = shape !== 'plane';
    // Drawn last, a large plane is shaded only where nothing hides it.
    mesh.renderOrder = shape === 'plane' ? 1 : 0;
    return {
      object: mesh,
      affectsShadows: mesh.castShadow,
      backdrop: shape === 'plane',
      update: (values) => readColor(material.color, item, values),
    };
  },
};
