import { sameName } from '../base/names.ts';
import { deviceNode } from '../graph/nodes/sources.ts';
import { currentCamera, type Project } from '../project/project.ts';
import type { Item } from '../scene/item.ts';

/** What a phone looks through: a camera that it drives, or else the current one. `names` are all that lead to it. */
export function cameraOfPhone(project: Project, names: readonly string[]): Item | undefined {
  const current = currentCamera(project);
  const driven = Object.values(project.traits)
    .filter(({ graph }) =>
      graph.nodes.some(
        ({ type, options }) => type === deviceNode.type && names.some((name) => sameName(options.Device ?? '', name)),
      ),
    )
    .map((trait) => project.items[trait.item])
    .filter((item) => item.type === 'camera');
  return driven.find((item) => item === current) ?? driven.at(0) ?? current;
}
