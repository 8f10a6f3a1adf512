import { scaleOf } from '../../core/math/transform.ts';
import { withDescendants } from '../../core/project/build.ts';
import { movesItem } from '../../core/project/traits.ts';
import type { CommandContext } from './context.ts';

/** A trait moves its item within the parent's space, so a scale there changes every distance that is performed. */
export function warnOfScaledRig({ project, studio, workspace }: CommandContext, id: string): void {
  const driven = new Set(Object.values(project.traits).flatMap((trait) => (movesItem(trait) ? trait.item : [])));
  for (const item of withDescendants(project, project.items[id]).filter((each) => driven.has(each.id))) {
    const scale = [1, 1, 1];
    scaleOf(scale, 0, studio.stage.space(item.id, studio.time));
    const furthest = scale.map(Math.abs).sort((a, b) => Math.abs(Math.log(b)) - Math.abs(Math.log(a)))[0];
    if (Math.abs(furthest - 1) < 0.01) continue;
    const text = `"${item.name}" hangs under a scaled parent, so a device that moves 1 m moves it ${Number(furthest.toPrecision(3))} m.`;
    return workspace.notices.notify('warning', text);
  }
}
