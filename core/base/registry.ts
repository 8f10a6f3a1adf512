import { UserError } from './errors.ts';
import { findNamed } from './names.ts';
import type { Dispose } from './signal.ts';

/** A list of interchangeable parts, looked up by name in any letter case. */
export class Registry<T> {
  readonly #noun: string;
  readonly #nameOf: (entry: T) => string;
  readonly #entries = new Map<string, T>();

  constructor(noun: string, nameOf: (entry: T) => string, entries: Iterable<T> = []) {
    this.#noun = noun;
    this.#nameOf = nameOf;
    for (const entry of entries) this.add(entry);
  }

  add(entry: T): Dispose {
    const name = this.#nameOf(entry);
    if (this.find(name)) throw new UserError(`There is already a ${this.#noun} named "${name}".`);
    this.#entries.set(name.toLowerCase(), entry);
    return () => void this.#entries.delete(name.toLowerCase());
  }

  find(name: string): T | undefined {
    return this.#entries.get(name.toLowerCase());
  }

  /** Throws an error that suggests the nearest name. */
  get(name: string): T {
    return this.find(name) ?? findNamed(this.#noun, name, this.#entries.values(), this.#nameOf);
  }

  all(): T[] {
    return [...this.#entries.values()];
  }
}
