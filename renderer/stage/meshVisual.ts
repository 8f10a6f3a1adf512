import { DoubleSide, Mesh, MeshStandardMaterial } from 'three';
import { unitShape } from '../../core/model/shapes.ts';
import { propertyOf } from '../../core/scene/item.ts';
import { numberProperty, readColor, type VisualType } from './visual.ts';

export const meshVisual: VisualType = {
  type: 'mesh',
  create(item) {
    const shape = String(propertyOf(item, 'Shape'));
    const material = new MeshStandardMaterial({
      roughness: numberProperty(item, 'Roughness'),
      metalness: numberProperty(item, 'Metalness'),
    });
    // A floor gives way to the grid and to whatever else lies in its plane.
    if (shape === 'plane')
      material.setValues({ side: DoubleSide, polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 2 });
    const mesh = new Mesh(unitShape(shape), material);
    mesh.scale.set(numberProperty(item, 'Width'), numberProperty(item, 'Height'), numberProperty(item, 'Depth'));
    mesh.receiveShadow = true;
    // With no thickness, a plane would streak itself with its own shadow.
    mesh.castShadow = shape !== 'plane';
    // Drawn last, a large plane is shaded only where nothing hides it.
    mesh.renderOrder = shape === 'plane' ? 1 : 0;
    return {
      object: mesh,
      affectsShadows: mesh.castShadow,
      meshes: () => [mesh],
      backdrop: shape === 'plane',
      update: (values) => readColor(material.color, item, values),
    };
  },
};
