import type { Recipe } from '../../core/project/editing.ts';
import { itemsBy } from '../../core/project/itemTable.ts';
import type { Item, STAND_INS } from '../../core/scene/item.ts';
import { workOnModels } from '../interchange/models/work.ts';
import type { CommandContext } from './context.ts';

const ITEMS_PER_RECIPE = 200;

export async function setStandIns(
  context: CommandContext,
  items: Item[],
  kind: 'off' | (typeof STAND_INS)[number],
): Promise<void> {
  const { session, workspace } = context;
  const check = context.stillOpen();
  await session.store.saved();
  const work = { project: session.store.path, items: items.map((item) => ({ ...item, envelopes: {} })) };
  const made =
    kind === 'off'
      ? undefined
      : await workspace.jobs.run('Making stand-ins', (job) => workOnModels({ kind, ...work }, job));
  check();
  session.store.save({ assets: made?.assets ?? [] });
  function* plan(): Generator<Recipe, void> {
    for (let first = 0; first < items.length; first += ITEMS_PER_RECIPE) {
      yield (draft) =>
        items.slice(first, first + ITEMS_PER_RECIPE).forEach(({ id, properties }, index) => {
          const item = draft.items[id] as Item | undefined;
          if (!item || item.properties.Asset !== properties.Asset) return;
          if (made) item.standIn = made.standIns[first + index];
          else delete item.standIn;
        });
    }
  }
  await context.editInSlices('Making stand-ins', plan, check);
}

/** Does what replaces models' geometry, and then makes again the stand-ins that it took away. */
export async function keepingStandIns<Result>(
  context: CommandContext,
  replace: () => Result | Promise<Result>,
): Promise<Result> {
  const had = itemsBy(
    context.project.items,
    'type',
  )('model').flatMap(({ id, standIn }) => (standIn ? { id, kind: standIn.kind } : []));
  const done = await replace();
  for (const [kind, alike] of Map.groupBy(had, (one) => one.kind)) {
    const lost = alike
      .flatMap(({ id }) => (context.project.items[id] as Item | undefined) ?? [])
      .filter(({ standIn }) => !standIn);
    if (lost.length > 0) await setStandIns(context, lost, kind);
  }
  return done;
}
