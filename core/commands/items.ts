import type { Vec3 } from '../math/scalar.ts';
import { LIGHT_KINDS, MESH_SHAPES } from '../scene/itemTypes.ts';
import { choice, integer, item, named, onOff, optional } from '../syntax/args.ts';
import { command, returning } from '../syntax/spec.ts';

export interface ItemState {
  name: string;
  type: string;
  position: Vec3;
  rotation: Vec3;
  scale: Vec3;
  channels: Record<string, number>;
  /** At the playhead. */
  visible: boolean;
  world: { position: Vec3; rotation: Vec3 };
}

/** The selected item when left out. */
export const subject = optional(item);
export const MAX_CLONES = 1000;

const adds = returning<string>();

export const itemCommands = {
  AddNull: adds('Adds a null and selects it.', named('name')),
  AddCamera: adds('Adds a camera and selects it.', named('name')),
  AddLight: adds('Adds a light and selects it.', choice('type', LIGHT_KINDS), named('name')),
  AddDistantLight: adds('Adds a distant light and selects it.', named('name')),
  AddPointLight: adds('Adds a point light and selects it.', named('name')),
  AddSpotlight: adds('Adds a spotlight and selects it.', named('name')),
  AddMesh: adds('Adds a primitive and selects it.', choice('shape', MESH_SHAPES), named('name')),
  RemoveItem: command('Removes an item with its children, their traits and their takes.', subject),
  ClearSelected: command(
    "Removes the selected items as RemoveItem does. LightWave's mode is accepted and has no effect.",
    optional(integer('mode', 0, 3)),
  ),
  Clone: returning<string[]>()(
    'Copies an item with its keys, but not its children or traits, and selects the copies.',
    optional(integer('count', 1, MAX_CLONES)),
    subject,
  ),
  ListItems: returning<{ name: string; type: string; parent: string | null }[]>()('Lists the items on the stage.'),
  GetItem: returning<ItemState>()(
    "Gives an item's motion and channels as evaluated now, local to its parent.",
    subject,
  ),
  Rename: command('Renames an item.', named('name'), subject),
  ParentItem: command(
    'Gives an item a parent, or "none". Its channels stay as they are.',
    named('parent', 'item'),
    subject,
  ),
  ParentInPlace: command(
    'Gives an item a parent, or "none", and keeps its place in the world at every key.',
    named('parent', 'item'),
    subject,
  ),
  TargetItem: command('Makes an item point at another, or at "none".', named('target', 'item'), subject),
  ItemVisibility: command('Shows or hides an item.', onOff, subject),
};
