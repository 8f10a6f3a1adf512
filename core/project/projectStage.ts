import type { Rigs } from '../model/rig.ts';
import type { ChannelDriver } from '../scene/channelDriver.ts';
import type { Item } from '../scene/item.ts';
import { Stage } from '../scene/stage.ts';
import { itemsBy } from './itemTable.ts';
import type { Project } from './project.ts';

/** A stage that looks only at the items that it is asked about. `drivers` are by item id. */
export function projectStage(
  { items }: Project,
  drivers: ReadonlyMap<string, readonly ChannelDriver[]>,
  rigs: Rigs,
): Stage {
  const animated = (): string[] => {
    const moving = itemsBy(items, 'motion')('own').map(({ id }) => id);
    const driven = [...drivers].flatMap(([id, list]) => (list.length > 0 ? id : []));
    return [...new Set([...moving, ...driven])];
  };
  const find = (id: string): Item | undefined => (Object.hasOwn(items, id) ? items[id] : undefined);
  return new Stage(
    { find, children: (id) => itemsBy(items, 'parent')(id), animated },
    ({ id }) => drivers.get(id) ?? [],
    rigs,
  );
}
