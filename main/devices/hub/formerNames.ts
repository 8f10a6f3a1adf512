import { nameKey, sameName } from '../../../core/base/names.ts';
import type { DeviceSample } from '../../../core/devices/sample.ts';
import type { Rename } from './settings.ts';

/** The oldest are forgotten. */
const MAX_RENAMES = 200;

const NONE: readonly string[] = [];

/**
 * A name that was given up leads to the one that replaced it, until a device is given it again. Names lead to names
 * and not to hardware, so whatever takes a name also gets all that led there.
 */
export class FormerNames {
  readonly renames: Rename[];
  readonly #present = new Map<string, string>();
  readonly #former = new Map<string, string[]>();

  /** Oldest first. */
  constructor(renames: readonly Rename[] = []) {
    this.renames = renames.slice(-MAX_RENAMES);
    for (const { from, to } of this.renames.toReversed()) {
      const present = this.resolve(to);
      if (sameName(from, present) || this.has(from)) continue;
      this.#present.set(nameKey(from), present);
      this.#former.set(nameKey(present), [...this.of(nameKey(present)), from]);
    }
  }

  has(name: string): boolean {
    return this.#present.has(nameKey(name));
  }

  /** The name that a former one leads to. Any other stays as it is. */
  resolve(name: string): string {
    return this.#present.get(nameKey(name)) ?? name;
  }

  /** The former names that lead to the name with this key, newest first. */
  of(key: string): readonly string[] {
    return this.#former.get(key) ?? NONE;
  }

  /** After a device has been given a name, in place of `from` if it had one. */
  after(name: string, from?: string): FormerNames {
    const kept = this.renames.filter((rename) => !sameName(rename.from, name));
    return new FormerNames(from === undefined || sameName(from, name) ? kept : [...kept, { from, to: name }]);
  }
}

/** A sample as those get it who know its device by `name`. It shares the values. */
export function underName(sample: DeviceSample, name: string): DeviceSample {
  const key = nameKey(name);
  const revision = sample.revision?.map((revised) => underName(revised, name));
  return { ...sample, device: name, key, formerName: key !== sample.key, revision };
}
