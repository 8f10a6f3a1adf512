import { deadFor } from '../../../core/devices/dead.ts';
import type { Project, Trait } from '../../../core/project/project.ts';
import { chosenTake } from '../../../core/project/traits.ts';
import type { StudioStatus } from '../../../core/protocol/messages.ts';
import type { Item } from '../../../core/scene/item.ts';
import { slateOf } from '../../../core/take/search.ts';

/** The take being recorded, or else what moves the camera, or else what moves the rest. Undefined if only keys do. */
export function takeReadout(
  project: Project,
  { sources, deadDevices }: Pick<StudioStatus, 'sources' | 'deadDevices'>,
  camera: Item,
): { source: 'recording' | 'take' | 'live' | 'dead'; text: string } | undefined {
  const rig = new Set<string>();
  for (let id: string | null = camera.id; id !== null; id = project.items[id].parent) rig.add(id);
  const all = Object.values(project.traits);
  const own = all.filter((trait) => rig.has(trait.item));
  const among = (traits: Trait[], source: string): Trait | undefined => traits.find(({ id }) => sources[id] === source);
  const isDead = (traits: Trait[], source: string): boolean =>
    traits.some(({ id }) => sources[id] === source && deadFor(deadDevices, id).length > 0);

  const open = Object.values(project.takes).filter((take) => take.open);
  const recorded = open.find((take) => own.some(({ id }) => id === take.trait)) ?? open.at(0);
  if (recorded)
    return { source: 'recording', text: `Rec ${slateOf(recorded)}${isDead(all, 'recording') ? ' · no signal' : ''}` };
  for (const traits of [own, all]) {
    const playing = among(traits, 'take');
    const take = playing && chosenTake(project, playing);
    if (take) return { source: 'take', text: `Play ${slateOf(take)}` };
    if (isDead(traits, 'live')) return { source: 'dead', text: 'No signal' };
    if (among(traits, 'live')) return { source: 'live', text: 'LIVE' };
  }
  return undefined;
}
