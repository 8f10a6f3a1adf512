import type { NodeTypes } from '../graph/nodeType.ts';
import { findItem, removeItems, removeTrait } from '../project/build.ts';
import type { Project } from '../project/project.ts';
import type { Item } from '../scene/item.ts';
import { applyPreset } from './apply.ts';
import type { BuiltInPreset } from './builtIn.ts';

/** Stands the figure before the camera, for a close look at its face. */
function closeUp(project: Project): Item {
  const figure = findItem(project, 'Figure');
  Object.assign(figure, { parent: null, values: { 'Position.Z': -3.4 } });
  figure.strips = figure.strips?.map((strip) => ({ ...strip, clip: 'Stand' }));
  Object.assign(findItem(project, 'eye origin').values, { 'Position.Y': 1.64, 'Position.Z': -2.8, 'Rotation.P': 0 });
  removeItems(project, [findItem(project, 'Walk round')]);
  return figure;
}

/** Puts a built-in preset on the demo stage's camera, key light or figure. */
export function exampleProject(
  project: Project,
  { name, preset }: BuiltInPreset,
  types: NodeTypes,
  device?: string,
): Project {
  for (const id of Object.keys(project.traits)) removeTrait(project, id);
  const camera = findItem(project, 'Camera');
  const { type } = preset.items[0];
  const item = type === 'camera' ? camera : type === 'model' ? closeUp(project) : findItem(project, 'Key light');
  const [{ graph }] = applyPreset(project, preset, item, types, device);
  if (graph.nodes.some(({ type }) => type === 'Fly')) {
    // Under the tilted eye origin, a pan would roll the horizon.
    camera.parent = null;
    Object.assign(camera.values, { 'Position.Y': 1.7, 'Position.Z': -7, 'Rotation.P': 7 });
    removeItems(project, [findItem(project, 'eye origin')]);
  }
  if (name === '3D Mouse Camera') {
    project.scene.lastFrame = 60;
    project.switches.oneShot = true;
  }
  return project;
}
