import type { BoardInfo, ControlInfo } from '../../../core/booth/board.ts';
import { run } from '../../engine/commands.ts';
import type { MenuChoice } from '../../ui/Menu.tsx';

export function titleOf(control: ControlInfo): string {
  return control.name || control.track || `Control ${control.id}`;
}

/** The entries of a row's menu that rearrange the tree. */
export function moves({ name, controls }: BoardInfo, control: ControlInfo): MenuChoice[] {
  const childrenOf = (id: number | null): ControlInfo[] => controls.filter((other) => other.parent === id);
  const siblings = childrenOf(control.parent);
  const place = siblings.indexOf(control);
  const parent = controls.find((other) => other.id === control.parent);
  const moveTo = (into: number | null, index?: number): unknown =>
    run('MoveControl', name, control.id, into ?? 0, index);
  return [
    { label: 'Move up', disabled: place === 0, perform: () => moveTo(control.parent, place - 1) },
    { label: 'Move down', disabled: place === siblings.length - 1, perform: () => moveTo(control.parent, place + 1) },
    { label: 'Nest in the one above', disabled: place === 0, perform: () => moveTo(siblings[place - 1].id) },
    {
      label: 'Un-nest',
      disabled: !parent,
      perform: () => parent && moveTo(parent.parent, childrenOf(parent.parent).indexOf(parent) + 1),
    },
  ];
}
