import { deadFor } from '../../../core/devices/dead.ts';
import { passShowing } from '../../../core/project/passEdits.ts';
import { openPass, passChoice, passSlate } from '../../../core/project/passes.ts';
import { mixName } from '../../../core/project/passNames.ts';
import type { Project, Trait } from '../../../core/project/project.ts';
import { chosenTake } from '../../../core/project/traits.ts';
import type { StudioStatus } from '../../../core/protocol/messages.ts';
import type { Item } from '../../../core/scene/item.ts';

/** The take being recorded, or else what moves the camera, or else what moves the rest. Undefined if only keys do. */
export function takeReadout(
  project: Project,
  { sources, deadDevices }: Pick<StudioStatus, 'sources' | 'deadDevices'>,
  camera: Item,
): { source: 'recording' | 'take' | 'mixed' | 'live' | 'dead'; text: string } | undefined {
  const rig = new Set<string>();
  for (let id: string | null = camera.id; id !== null; id = project.items[id].parent) rig.add(id);
  const all = Object.values(project.traits);
  const own = all.filter((trait) => rig.has(trait.item));
  const among = (traits: Trait[], source: string): Trait | undefined => traits.find(({ id }) => sources[id] === source);
  const isDead = (traits: Trait[], source: string): boolean =>
    traits.some(({ id }) => sources[id] === source && deadFor(deadDevices, id).length > 0);

  const recorded = openPass(project);
  if (recorded)
    return { source: 'recording', text: `Rec ${passSlate(recorded)}${isDead(all, 'recording') ? ' · no signal' : ''}` };
  for (const traits of [own, all]) {
    const playing = among(traits, 'take');
    const take = playing && chosenTake(project, playing);
    if (take) {
      const { mixed, from } = passChoice(project);
      if (mixed) return { source: 'mixed', text: `Play ${mixName(project, from)}` };
      const pass = passShowing(project, take);
      if (pass) return { source: 'take', text: `Play ${passSlate(pass)}` };
    }
    if (isDead(traits, 'live')) return { source: 'dead', text: 'No signal' };
    if (among(traits, 'live')) return { source: 'live', text: 'LIVE' };
  }
  return undefined;
}
