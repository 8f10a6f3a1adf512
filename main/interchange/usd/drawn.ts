/** Which prims of a stage count, and when they show. */
import { ALWAYS, bothShowing, type Showing } from '../kit/sampledScene.ts';
import { holderOf, isFalse, lineageOf, stillValue, withAllBelow, type Prim } from './prim.ts';
import { heldAt, sampleCodes, type Clock } from './transforms.ts';

export const isDefined = ({ specifier, metadata }: Prim): boolean => specifier === 'def' && !isFalse(metadata.active);

export function showingOf(prim: Prim, { codesPerSecond }: Clock, above = ALWAYS): Showing {
  const visibility = prim.attributes.get('visibility');
  const codes = sampleCodes([visibility]);
  return bothShowing(
    above,
    codes.map((code) => [code / codesPerSecond, heldAt(visibility, code) !== 'invisible']),
  );
}

const rendering = new WeakMap<Prim, boolean>();

function holdsRender(prim: Prim): boolean {
  const holds = rendering.get(prim) ?? withAllBelow(prim).some((below) => stillValue(below, 'purpose') === 'render');
  rendering.set(prim, holds);
  return holds;
}

/** True, with a note, for a guide, and for a proxy that has geometry for renders beside it or beside its parent. */
export function isStandIn(prim: Prim, note: (text: string) => void): boolean {
  const holder = holderOf(prim, 'purpose');
  const purpose = stillValue(holder, 'purpose');
  const near = lineageOf(holder.parent).filter(({ parent }, above) => above === 0 || (above === 1 && parent));
  const replaced = purpose === 'proxy' && near.some(holdsRender);
  if (replaced) note('Proxy geometry was left out for that meant for renders.');
  if (purpose === 'guide') note('Guide geometry was left out.');
  return replaced || purpose === 'guide';
}
