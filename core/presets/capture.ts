import { UserError } from '../base/errors.ts';
import { mapReferences } from '../graph/mapReferences.ts';
import type { NodeTypes } from '../graph/nodeType.ts';
import type { Project, Trait } from '../project/project.ts';
import { traitName } from '../project/traits.ts';
import { PRESET_FORMAT, PRESET_VERSION, type Preset } from './preset.ts';

/** Makes a preset of traits. The first one's item becomes the one that it is applied to. */
export function capturePreset(
  project: Project,
  traits: Trait[],
  types: NodeTypes,
  about: Pick<Preset, 'description' | 'character'>,
): Preset {
  if (traits.length === 0) throw new UserError('There are no traits to save.');
  const ids = new Set(traits.map((trait) => trait.item));
  const items = [...ids].map((id) => {
    const { name, type, parent, pivot, values, properties } = project.items[id];
    const parentName = parent !== null && ids.has(parent) ? project.items[parent].name : null;
    return { name, type, parent: parentName, pivot, values, properties };
  });
  const entries = traits.map((trait) => ({
    item: project.items[trait.item].name,
    channel: trait.channel,
    graph: mapReferences(trait.graph, types, (kind, value) => {
      if (kind === 'device') return value;
      if (!Object.hasOwn(kind === 'item' ? project.items : project.traits, value)) {
        throw new UserError(`${traitName(project, trait)} refers to a removed ${kind}. Choose another in its graph.`);
      }
      return kind === 'item' ? project.items[value].name : traitName(project, project.traits[value]);
    }),
  }));
  return { format: PRESET_FORMAT, version: PRESET_VERSION, ...about, items, traits: entries };
}
