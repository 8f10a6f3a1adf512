/** Makes items of a file's nodes. A character becomes one model, and every other node an item of its own. */
import { Matrix4 } from 'three';
import { NO_TRS } from '../../../core/model/rig.ts';
import { findCharacters, type Character, type SourceNode } from './characters.ts';
import { setMotion } from './importedMotion.ts';
import type { ImportContext, ImportedItem } from './importer.ts';
import type { ImportedModel, ModelClip, ModelTrack } from './model.ts';
import { matrixOf } from './trs.ts';

export interface SourceClip extends Omit<ModelClip, 'tracks'> {
  /** What changes at one node. Without `motion`, only its weights and points: the rest is in its item's keys. */
  tracksOf(node: number, motion: boolean): Omit<ModelTrack, 'node'>[];
}

export interface SourceScene {
  /** For a character that has no better name. */
  name: string;
  /** Parents first. */
  nodes: SourceNode[];
  /** The one that the file plays comes first. */
  clips: SourceClip[];
  /** The first clip plays alone, even where the others move different things. */
  playsFirstOnly?: boolean;
  /**
   * For a node outside every character: its item with its keyed motion, but with no parent and no geometry. Any further
   * items become children of the first.
   */
  itemsOf(node: number): ImportedItem[];
}

export interface Assembled {
  items: ImportedItem[];
  /** For each node that has an item of its own, that item's index. */
  indices: Map<number, number>;
}

const keyOf = ({ node, path, morph }: ModelTrack): string => `${node} ${path} ${morph}`;

/** Clips that move different things play together, as where a file has one for the bones and one for the face. */
function withPlaying(clips: ModelClip[]): Pick<ImportedModel, 'clips' | 'playing'> {
  const moved = new Set<string>();
  const together = clips.filter(({ tracks }) => {
    if (tracks.some((track) => moved.has(keyOf(track)))) return false;
    for (const track of tracks) moved.add(keyOf(track));
    return true;
  });
  if (together.length < 2) return { clips, playing: clips.at(0) };
  const playing = { name: 'Together', tracks: together.flatMap(({ tracks }) => tracks) };
  return { clips: [...clips, playing], playing };
}

class Assembler {
  readonly items: ImportedItem[] = [];
  readonly indices = new Map<number, number>();
  readonly #source: SourceScene;
  readonly #context: Pick<ImportContext, 'note' | 'progress'>;
  readonly #owners = new Map<number, Character>();
  readonly #models = new Map<Character, number>();
  readonly #mounts = new Map<number, number>();

  constructor(source: SourceScene, context: Pick<ImportContext, 'note' | 'progress'>) {
    this.#source = source;
    this.#context = context;
    for (const { skin } of source.nodes) for (const joint of skin?.joints ?? []) source.nodes[joint].joint = true;
    for (const character of findCharacters(source.nodes))
      for (const node of character.members) this.#owners.set(node, character);
    source.nodes.forEach((_, node) => {
      const character = this.#owners.get(node);
      if (character) this.#modelItem(character);
      else this.#item(node);
      context.progress(node / source.nodes.length);
    });
  }

  #add(item: ImportedItem): number {
    return this.items.push(item) - 1;
  }

  #parentFor(node: number | undefined): number | undefined {
    if (node === undefined) return undefined;
    return this.#owners.has(node) ? this.#mount(node) : this.#item(node);
  }

  #item(node: number): number {
    const known = this.indices.get(node);
    if (known !== undefined) return known;
    const { name, parent, parts } = this.#source.nodes[node];
    const [item, ...others] = this.#source.itemsOf(node);
    if (parts?.length && item.type === 'null') Object.assign(item, this.#geometry(node));
    else if (parts?.length) others.push({ name: `${name} model`, ...this.#geometry(node) });
    const index = this.#add({ ...item, parent: this.#parentFor(parent) });
    for (const other of others) this.#add({ ...other, parent: index });
    this.indices.set(node, index);
    return index;
  }

  #geometry(node: number): Pick<ImportedItem, 'type' | 'parts' | 'model'> {
    const { name, parts = [], weights, instances } = this.#source.nodes[node];
    const clips = this.#clips([node], false);
    if (clips.length === 0 && !instances && !parts[0].morphs?.length) return { type: 'model', parts };
    return {
      type: 'model',
      model: { nodes: [{ name, rest: NO_TRS, parts, weights, instances }], ...this.#withPlaying(clips) },
    };
  }

  #withPlaying(clips: ModelClip[]): Pick<ImportedModel, 'clips' | 'playing'> {
    if (!this.#source.playsFirstOnly) return withPlaying(clips);
    return { clips, playing: clips.find(({ name }) => name === this.#source.clips[0].name) };
  }

  #clips(members: number[], motion: boolean): ModelClip[] {
    return this.#source.clips.flatMap((clip) => {
      const tracks = members.flatMap((member, node) =>
        clip.tracksOf(member, motion).map((track) => ({ ...track, node })),
      );
      return tracks.length > 0 ? { name: clip.name, start: clip.start, end: clip.end, step: clip.step, tracks } : [];
    });
  }

  #modelItem(character: Character): number {
    const known = this.#models.get(character);
    if (known !== undefined) return known;
    const { members } = character;
    const places = new Map(members.map((member, place) => [member, place]));
    const nodes = members.map((member) => {
      const { skin, parent, standsAlone, articulated, ...node } = this.#source.nodes[member];
      if (standsAlone) this.#context.note('Cameras and lights that are joints of a skeleton were left out.');
      return {
        ...node,
        joint: node.joint ?? articulated,
        parent: places.get(parent ?? -1),
        skin: skin && { ...skin, joints: skin.joints.map((joint) => places.get(joint) as number) },
      };
    });
    const model = { nodes, ...this.#withPlaying(this.#clips(members, true)) };
    const meshes = nodes.filter(({ parts }) => parts?.length);
    const roots = nodes.filter(({ parent, skin }) => parent === undefined && !skin);
    const holder = roots.length === 1 && (!roots[0].joint || !meshes.some(({ skin }) => skin)) ? roots[0] : undefined;
    const name = meshes.length === 1 ? meshes[0].name : (holder?.name ?? this.#source.name);
    const item: ImportedItem = { name, type: 'model', model, parent: this.#parentFor(character.parent) };
    const moves = ({ node, path }: ModelTrack): boolean => nodes[node] === holder && path === 'translation';
    // The item stands where the character does, so that it turns about its own feet.
    if (holder && !model.clips.some(({ tracks }) => tracks.some(moves))) {
      const [x, y, z, ...others] = holder.rest;
      setMotion(item, [0], () => new Matrix4().makeTranslation(x, y, z).elements);
      holder.rest = [0, 0, 0, ...others];
    }
    this.#models.set(character, this.#add(item));
    return this.items.length - 1;
  }

  /** An item with a node's own axes, under an item for that joint. */
  #mount(node: number): number {
    const known = this.#mounts.get(node);
    if (known !== undefined) return known;
    const { nodes } = this.#source;
    const character = this.#owners.get(node) as Character;
    const { name } = nodes[node];
    const Joint = String(character.members.indexOf(node));
    const joint = this.#add({ name, type: 'joint', parent: this.#modelItem(character), properties: { Joint } });
    const axes = new Matrix4();
    for (
      let at: number | undefined = node;
      at !== undefined && this.#owners.get(at) === character;
      at = nodes[at].parent
    )
      axes.premultiply(matrixOf(nodes[at].rest));
    const mount: ImportedItem = { name: `${name} axes`, type: 'null', parent: joint };
    setMotion(mount, [0], () => axes.setPosition(0, 0, 0).elements);
    this.#mounts.set(node, this.#add(mount));
    return this.items.length - 1;
  }
}

/** A joint's item names its node by its place in the model, which the job turns into the node's final name. */
export function assembleItems(source: SourceScene, context: Pick<ImportContext, 'note' | 'progress'>): Assembled {
  const { items, indices } = new Assembler(source, context);
  return { items, indices };
}
