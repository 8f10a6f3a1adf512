import { item, named, rest } from '../syntax/args.ts';
import { command } from '../syntax/spec.ts';

export const selectionCommands = {
  SelectItem: command('Selects the items named, or nothing.', rest(item)),
  SelectByName: command('Selects the item with that name.', item),
  SelectByPartialName: command('Selects every item whose name contains the text.', named('text')),
  AddToSelection: command('Selects an item as well, and makes it the one that commands act on.', item),
  RemoveFromSelection: command('Deselects an item.', item),
  NextItem: command('Selects the next item of the same kind: object, light or camera.'),
  PreviousItem: command('Selects the previous item of the same kind.'),
  SelectParent: command("Selects the selected item's parent."),
  SelectChild: command("Selects the selected item's first child."),
  EditObjects: command('Selects the first null or mesh, unless one is selected.'),
  EditLights: command('Selects the first light, unless one is selected.'),
  EditCameras: command('Selects the current camera, unless a camera is selected.'),
};
