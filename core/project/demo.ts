import { DEGREES, type Vec3 } from '../math/scalar.ts';
import { FIGURE_PACE } from '../model/figure.ts';
import type { Item } from '../scene/item.ts';
import type { PropertyValue } from '../syntax/properties.ts';
import { addItem, ensureTrait } from './build.ts';
import { emptyProject, type Project } from './project.ts';
import { MOTION } from './traits.ts';

interface Placement {
  parent?: Item;
  position?: Vec3;
  rotation?: Vec3;
  color?: Vec3;
  values?: Record<string, number>;
  properties?: Record<string, PropertyValue>;
}

function place(project: Project, type: string, name: string, placement: Placement): Item {
  const values = { ...placement.values };
  placement.position?.forEach((value, axis) => (values[`Position.${'XYZ'[axis]}`] = value));
  placement.rotation?.forEach((value, axis) => (values[`Rotation.${'HPB'[axis]}`] = value));
  placement.color?.forEach((value, axis) => (values[`Color.${'RGB'[axis]}`] = value));
  return addItem(project, type, name, { parent: placement.parent?.id, values, properties: placement.properties });
}

function shape(Shape: string, [Width, Height, Depth]: Vec3, Roughness = 0.6): Record<string, PropertyValue> {
  return { Shape, Width, Height, Depth, Roughness };
}

function addCar(project: Project, turntable: Item): void {
  const parent = place(project, 'null', 'Car', { parent: turntable, position: [0, 0.06, 0], rotation: [125, 0, 0] });
  const part = (
    name: string,
    position: Vec3,
    color: Vec3,
    properties: Placement['properties'],
    rotation?: Vec3,
  ): Item => place(project, 'mesh', name, { parent, position, color, properties, rotation });
  const paint: Vec3 = [0.62, 0.035, 0.025];
  const glass: Vec3 = [0.02, 0.035, 0.05];
  const trim: Vec3 = [0.018, 0.018, 0.02];
  part('Body', [0, 0.52, 0], paint, shape('box', [1.7, 0.46, 4], 0.3));
  part('Cabin', [0, 0.96, -0.35], glass, shape('box', [1.46, 0.44, 1.45], 0.15));
  part('Windscreen', [0, 0.795, 0.55], glass, shape('box', [1.45, 0.4, 0.72], 0.15), [0, 35, 0]);
  part('Rear window', [0, 0.83, -1.12], glass, shape('box', [1.45, 0.4, 0.56], 0.15), [0, -47, 0]);
  part('Roof', [0, 1.2, -0.35], paint, shape('box', [1.5, 0.05, 1.5], 0.3));
  part('Sill', [0, 0.3, 0], trim, shape('box', [1.72, 0.14, 4.12]));
  part('Grille', [0, 0.55, 2], trim, shape('box', [0.75, 0.18, 0.04]));
  for (const [side, x] of [['left', -1] as const, ['right', 1] as const]) {
    part(`Headlamp ${side}`, [x * 0.62, 0.59, 2], [1, 0.95, 0.8], shape('box', [0.32, 0.13, 0.04], 0.2));
    part(`Tail lamp ${side}`, [x * 0.6, 0.62, -2], [0.9, 0.25, 0.02], shape('box', [0.38, 0.1, 0.04], 0.2));
    for (const [end, z] of [['front', 1.28] as const, ['rear', -1.25] as const]) {
      const at: Vec3 = [x * 0.78, 0.34, z];
      part(`Tyre ${end} ${side}`, at, trim, shape('cylinder', [0.68, 0.26, 0.68], 0.9), [0, 0, 90]);
      part(`Hub ${end} ${side}`, at, [0.6, 0.62, 0.65], shape('cylinder', [0.4, 0.28, 0.4], 0.3), [0, 0, 90]);
    }
  }
}

/** What makes an item our plain figure. */
export type FigureFields = Pick<Item, 'properties' | 'rig' | 'strips'>;

const WALK_RADIUS = 3.6;

function turning(item: Item, from: number, degreesPerSecond: number): void {
  const keys = [0, 10].map((time) => ({ time, value: from + degreesPerSecond * time, span: 'linear' as const }));
  item.envelopes['Rotation.H'] = { keys, before: 'linear', after: 'linear' };
}

function addWalker(project: Project, figure: FigureFields): void {
  const path = place(project, 'null', 'Walk round', {});
  turning(path, -35, (FIGURE_PACE / WALK_RADIUS) * DEGREES);
  const strips = figure.strips?.map((strip) => ({ ...strip, clip: 'Walk' }));
  addItem(project, 'model', 'Figure', { ...figure, strips, parent: path.id, values: { 'Position.X': WALK_RADIUS } });
}

/** A lit car on a turntable, a figure that walks round it, and a camera on "eye origin" whose motion trait waits to be wired. */
export function demoProject(figure?: FigureFields): Project {
  const project = emptyProject();
  const eye = place(project, 'null', 'eye origin', { position: [0, 1.5, -5.5], rotation: [0, 7, 0] });
  const camera = place(project, 'camera', 'Camera', { parent: eye, position: [0, 0, -1.5] });
  ensureTrait(project, camera, MOTION);
  project.scene.camera = camera.id;

  const turntable = place(project, 'mesh', 'Turntable', {
    position: [0, 0.06, 0],
    color: [0.2, 0.205, 0.22],
    properties: shape('cylinder', [5.6, 0.12, 5.6], 0.5),
  });
  turning(turntable, 0, 18);
  addCar(project, turntable);
  place(project, 'mesh', 'Floor', { color: [0.07, 0.075, 0.085], properties: shape('plane', [400, 1, 400], 0.9) });

  const light = (name: string, Kind: string, position: Vec3, rotation: Vec3, color: Vec3, Intensity: number): Item =>
    place(project, 'light', name, {
      position,
      rotation,
      color,
      values: { Intensity, EdgeAngle: 12 },
      properties: { Kind, Shadows: Kind === 'spot' },
    });
  light('Key light', 'spot', [-4, 6, -4], [45, 45, 0], [1, 0.95, 0.88], 1.2);
  light('Fill light', 'distant', [5, 5, -4], [-50, 22, 0], [0.7, 0.8, 1], 0.3);
  light('Rim light', 'distant', [2, 4, 5], [-160, 35, 0], [1, 1, 1], 0.35);
  if (figure) addWalker(project, figure);
  return project;
}
