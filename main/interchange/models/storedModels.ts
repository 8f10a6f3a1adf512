import { UserError } from '../../../core/base/errors.ts';
import { rigsOf, type AssetSource, type Rig } from '../../../core/model/rig.ts';
import { propertyOf, type Item } from '../../../core/scene/item.ts';
import type { ModelNode } from '../kit/model.ts';
import { openLibrary } from './library.ts';

/** Reads the geometry of a project's models, each library and part once. */
export class StoredModels {
  readonly #source: AssetSource;
  readonly #libraries = new Map<string, { partAt(part: number): ModelNode[]; read: Map<number, ModelNode[]> }>();

  constructor(source: AssetSource) {
    this.#source = source;
  }

  /** None for a model that has yet to be linked to a file. */
  async nodesOf(item: Item): Promise<ModelNode[]> {
    const [id, part] = [String(propertyOf(item, 'Asset')), Number(propertyOf(item, 'Part'))];
    if (id === '') return [];
    const library = this.#libraries.get(id) ?? {
      partAt: await openLibrary(this.#source.asset(id) ?? lacking(item)),
      read: new Map<number, ModelNode[]>(),
    };
    this.#libraries.set(id, library);
    const nodes = library.read.get(part) ?? library.partAt(part);
    library.read.set(part, nodes);
    return nodes;
  }

  rigOf(item: Item): Rig | undefined {
    return item.rig && (rigsOf(this.#source)(item.rig.asset) ?? lacking(item));
  }
}

function lacking({ name }: Item): never {
  throw new UserError(`The project lacks the geometry of "${name}". Relink it to its file.`);
}
