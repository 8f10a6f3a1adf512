/** Edits of a board's controls, which keep each control followed by its descendants. */
import { UserError } from '../base/errors.ts';
import { defaultFields, MAX_CONTROLS, nestingFault, type Board, type Control, type ControlChange } from './board.ts';

export function findControl(board: Board, id: number): Control {
  const control = board.controls.find((other) => other.id === id);
  if (!control) throw new UserError(`The board "${board.name}" has no control ${id}.`);
  return control;
}

export function inTreeOrder(controls: readonly Control[], parent: number | null = null): Control[] {
  return controls
    .filter((control) => control.parent === parent)
    .flatMap((control) => [control, ...inTreeOrder(controls, control.id)]);
}

function arrange(board: Board): void {
  board.controls = inTreeOrder(board.controls);
  const fault = nestingFault(board.controls);
  if (fault) throw new UserError(`That is not possible: ${fault}.`);
}

export function addControl(board: Board, fields: ControlChange, parent: number | null = null): number {
  if (board.controls.length >= MAX_CONTROLS) throw new UserError(`A board holds at most ${MAX_CONTROLS} controls.`);
  if (parent !== null) findControl(board, parent);
  const id = Math.max(0, ...board.controls.map((control) => control.id)) + 1;
  board.controls.push({ ...defaultFields(), ...fields, id, parent, unconfirmed: false });
  arrange(board);
  return id;
}

/** `index` is its place among its new siblings, from 0. */
export function moveControl(board: Board, id: number, parent: number | null, index = Infinity): void {
  const control = findControl(board, id);
  if (parent !== null && [control, ...inTreeOrder(board.controls, id)].includes(findControl(board, parent))) {
    throw new UserError('A control cannot be nested in itself.');
  }
  const others = board.controls.filter((other) => other !== control);
  const siblings = others.filter((other) => other.parent === parent);
  control.parent = parent;
  others.splice(index < siblings.length ? others.indexOf(siblings[index]) : others.length, 0, control);
  board.controls = others;
  arrange(board);
}

/** Its descendants go with it. */
export function removeControl(board: Board, id: number): void {
  const control = findControl(board, id);
  board.controls = inTreeOrder(board.controls.filter((other) => other !== control));
}
