/** What must hold for any reader's result before it comes near a project. */
import { UserError } from '../../../core/base/errors.ts';
import { MAX_NESTING } from '../../../core/project/rules.ts';
import type { ImportedItem, ImportedScene } from './importer.ts';
import { countTriangles, type MeshPart } from './model.ts';
import { flawOfModel, flawOfPart } from './modelFlaws.ts';

export const MAX_ITEMS = 20_000;
export const MAX_KEYS = 3_000_000;
export const MAX_TRIANGLES = 20_000_000;

export function checkLimit(count: number, limit: number, noun: string): void {
  if (count > limit) throw new UserError(`it has more than the limit of ${limit.toLocaleString('en')} ${noun}`);
}

export function countKeys(items: readonly ImportedItem[]): number {
  return items.flatMap((item) => Object.values(item.envelopes ?? {})).reduce((sum, { keys }) => sum + keys.length, 0);
}

function flawOfItem(item: ImportedItem, items: readonly ImportedItem[]): string | undefined {
  const { values = {}, envelopes = {}, pivot, target } = item;
  if (target !== undefined && !items[target]) return 'a target that does not exist';
  let depth = 0;
  for (let above = item.parent; above !== undefined; above = items[above].parent) {
    if (!items[above]) return 'a parent that does not exist';
    if (items[above] === item) return 'itself as a parent';
    if (++depth > MAX_NESTING) return `parents nested more than ${MAX_NESTING} deep`;
  }
  if (pivot && ![...pivot.position, ...pivot.rotation].every(Number.isFinite))
    return 'a pivot that is not a finite number';
  for (const [channel, value] of Object.entries(values)) {
    if (!Number.isFinite(value)) return `a ${channel} that is not a finite number`;
  }
  for (const [channel, { keys }] of Object.entries(envelopes)) {
    if (keys.length === 0) return `a ${channel} envelope without keys`;
    if (
      !keys.every(({ time, value, tcb = [], tangents = [], handles = [] }) =>
        [time, value, ...tcb, ...tangents, ...handles].every(Number.isFinite),
      )
    )
      return `a ${channel} key that is not a finite number`;
    if (keys.some(({ time }, index) => index > 0 && time < keys[index - 1].time))
      return `${channel} keys that are out of order`;
  }
  return undefined;
}

/** Throws the bare cause. */
export function validateScene({ items, metresPerUnit }: ImportedScene): void {
  if (items.length === 0) throw new UserError('it holds nothing that can be imported');
  if (!(metresPerUnit > 0 && metresPerUnit < Infinity)) throw new UserError('its unit is not a positive length');
  checkLimit(items.length, MAX_ITEMS, 'items');
  checkLimit(countKeys(items), MAX_KEYS, 'keys');
  const seen = new Set<MeshPart[]>();
  let triangles = 0;
  for (const item of items) {
    let flaw = flawOfItem(item, items) ?? (item.model && flawOfModel(item.model));
    for (const { parts } of item.model?.nodes ?? [item]) {
      if (!parts || seen.has(parts)) continue;
      seen.add(parts);
      for (const part of parts) {
        checkLimit((triangles += countTriangles(part)), MAX_TRIANGLES, 'triangles');
        flaw ??= flawOfPart(part);
      }
    }
    if (flaw) throw new UserError(`${JSON.stringify(item.name.slice(0, 60))} has ${flaw}`);
  }
}
