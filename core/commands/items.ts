import type { Vec3 } from '../math/scalar.ts';
import { LIGHT_KINDS, MESH_SHAPES } from '../scene/itemTypes.ts';
import { choice, item, named, number, optional, rest } from './args.ts';
import { command, returning } from './spec.ts';

export interface ItemState {
  name: string;
  type: string;
  position: Vec3;
  rotation: Vec3;
  scale: Vec3;
  channels: Record<string, number>;
  world: { position: Vec3; rotation: Vec3 };
}

/** The selected item when left out. */
const subject = optional(item);
const xyz = [number('x'), number('y'), number('z')] as const;
const adds = returning<string>();

export const itemCommands = {
  AddNull: adds('Adds a null and selects it.', named('name')),
  AddCamera: adds('Adds a camera and selects it.', named('name')),
  AddLight: adds('Adds a light and selects it.', choice('type', LIGHT_KINDS), named('name')),
  AddMesh: adds('Adds a primitive and selects it.', choice('shape', MESH_SHAPES), named('name')),
  RemoveItem: command('Removes an item with its children, their traits and their takes.', subject),
  ListItems: returning<{ name: string; type: string; parent: string | null }[]>()('Lists the items on the stage.'),
  GetItem: returning<ItemState>()(
    "Gives an item's motion and channels as evaluated now, local to its parent.",
    subject,
  ),
  SelectItem: command('Selects the items named, or nothing.', rest(item)),
  Rename: command('Renames an item.', named('name'), subject),
  ParentItem: command(
    'Gives an item a parent, or "none". Its channels stay as they are.',
    named('parent', 'item'),
    subject,
  ),
  Position: command("Sets an item's own position, in metres.", ...xyz, subject),
  Rotation: command(
    "Sets an item's own rotation, in degrees.",
    number('heading'),
    number('pitch'),
    number('bank'),
    subject,
  ),
  Scale: command("Sets an item's own scale.", ...xyz, subject),
  SetChannel: command('Sets the own value of any channel.', named('channel'), number('value'), subject),
  CurrentCamera: command('Chooses the camera to look through and to export.', named('camera', 'item')),
};
