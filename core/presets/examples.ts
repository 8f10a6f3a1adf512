import type { NodeTypes } from '../graph/nodeType.ts';
import { findItem, removeItems, removeTrait } from '../project/build.ts';
import { demoProject } from '../project/demo.ts';
import type { Project } from '../project/project.ts';
import { applyPreset } from './apply.ts';
import type { BuiltInPreset } from './builtIn.ts';

/** The demo stage with a built-in preset on its camera or key light. */
export function exampleProject({ name, preset }: BuiltInPreset, types: NodeTypes, device?: string): Project {
  const project = demoProject();
  for (const id of Object.keys(project.traits)) removeTrait(project, id);
  const camera = findItem(project, 'Camera');
  const item = preset.items[0].type === 'camera' ? camera : findItem(project, 'Key light');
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
