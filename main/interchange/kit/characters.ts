/** Finds which of a file's nodes belong together as characters: skeletons, with all that they bend and carry. */
import type { ModelNode } from './model.ts';

export interface SourceNode extends ModelNode {
  /** A camera or a light, which is an item even when a joint carries it. */
  standsAlone?: boolean;
  /** Several clips move it, which an item's keys could not hold. */
  articulated?: boolean;
}

export interface Character {
  /** In the file's order. */
  members: number[];
  /** The node that it hangs from. */
  parent: number | undefined;
}

class Finder {
  readonly #nodes: readonly SourceNode[];
  readonly #children: number[][];

  constructor(nodes: readonly SourceNode[]) {
    this.#nodes = nodes;
    this.#children = nodes.map(() => []);
    nodes.forEach(({ parent }, node) => parent !== undefined && this.#children[parent].push(node));
  }

  all(): Character[] {
    const nodes = this.#nodes;
    const owners = new Map<number, Set<number>>();
    const claim = (seeds: number[], meshes: number[]): void => {
      const members = this.#spanning(seeds);
      for (const mesh of meshes) members.add(mesh);
      let joined = members;
      for (const met = new Set<Set<number>>(); ;) {
        const others = new Set(
          [...joined].flatMap((node) => owners.get(node) ?? []).filter((other) => !met.has(other)),
        );
        if (others.size === 0) break;
        for (const other of others) met.add(other);
        joined = this.#joined([joined, ...others]);
      }
      for (const node of joined) owners.set(node, joined);
    };
    const skinned = nodes.flatMap(({ skin }, node) => (skin?.joints.length ? node : []));
    for (const meshes of Map.groupBy(skinned, (node) => nodes[node].skin?.joints.join()).values())
      claim(nodes[meshes[0]].skin?.joints ?? [], meshes);
    const loose = nodes.flatMap(({ articulated, standsAlone }, node) => (articulated && !standsAlone ? node : []));
    for (const siblings of Map.groupBy(loose, (node) => nodes[node].parent ?? -1 - node).values())
      if (siblings.some((node) => !owners.has(node))) claim(siblings, []);
    return [...new Set(owners.values())].map((members) => this.#withHolders(members));
  }

  #above(node: number): number[] {
    const chain: number[] = [];
    for (let at = this.#nodes[node].parent; at !== undefined; at = this.#nodes[at].parent) chain.push(at);
    return chain;
  }

  /** The lowest node that all of these hang from. */
  #sharedParent(tops: number[]): number | undefined {
    const chains = tops.map((node) => new Set(this.#above(node)));
    return [...chains[0]].find((node) => chains.every((chain) => chain.has(node)));
  }

  /** A skinned mesh is wherever its joints are, so its own place in the file does not count. */
  #tops(members: ReadonlySet<number>): number[] {
    return [...members].filter((node) => !this.#isSkinOnly(node) && !members.has(this.#nodes[node].parent ?? -1));
  }

  #isSkinOnly(node: number): boolean {
    return this.#nodes[node].skin !== undefined && !this.#nodes[node].joint;
  }

  /** The nodes with what lies between them and all that they carry. */
  #spanning(seeds: number[]): Set<number> {
    const members = new Set(seeds);
    const carry = (): void => {
      for (const node of members) {
        for (const child of this.#children[node]) if (!this.#nodes[child].standsAlone) members.add(child);
      }
    };
    carry();
    const tops = this.#tops(members);
    const shared = tops.length > 0 ? this.#sharedParent(tops) : undefined;
    for (const top of tops) {
      for (const node of this.#above(top)) {
        if (node === shared) break;
        members.add(node);
      }
    }
    carry();
    return members;
  }

  #joined(groups: Set<number>[]): Set<number> {
    const all = groups.flatMap((group) => [...group]);
    const members = this.#spanning(all.filter((node) => !this.#isSkinOnly(node)));
    for (const node of all) members.add(node);
    return members;
  }

  /** Takes in the groups that hold nothing else. */
  #withHolders(members: Set<number>): Character {
    const onlyHolds = (node: number): boolean =>
      members.has(node) ||
      (!this.#nodes[node].parts?.length &&
        !this.#nodes[node].standsAlone &&
        this.#children[node].length > 0 &&
        this.#children[node].every(onlyHolds));
    let parent = this.#sharedParent(this.#tops(members));
    const take = (node: number): void => {
      if (members.has(node)) return;
      members.add(node);
      this.#children[node].forEach(take);
    };
    for (; parent !== undefined && onlyHolds(parent); parent = this.#nodes[parent].parent) take(parent);
    for (const mesh of [...members].filter((node) => this.#isSkinOnly(node))) {
      for (let at = this.#nodes[mesh].parent; at !== undefined && onlyHolds(at); at = this.#nodes[at].parent) take(at);
    }
    return { members: [...members].sort((a, b) => a - b), parent };
  }
}

/** Parents must come first, and the joints of every skin be marked as such. No node is in two characters. */
export function findCharacters(nodes: readonly SourceNode[]): Character[] {
  return new Finder(nodes).all();
}
