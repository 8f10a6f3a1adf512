import {
  CONDITIONS,
  controlChangeSchema,
  feedbackSchema,
  MAX_CONTROLS,
  type BoardInfo,
  type ReadyBoardInfo,
} from '../booth/board.ts';
import { choice, device, integer, json, named, number, onOff, optional, path, rest, text } from '../syntax/args.ts';
import { allRestricted, command, returning } from '../syntax/spec.ts';

const board = named('board');
const control = integer('control', 1, 1e9);
const parent = integer('parent', 0, 1e9);
const fields = json('fields', "an object of a control's fields", controlChangeSchema);

/** A control runs any command, so a script that could edit one would have full access. */
const editing = allRestricted({
  BindControl: returning<number>()(
    'Adds a control to the board named Controls and returns its id. Put quotes around the command line.',
    device,
    named('track'),
    choice('condition', CONDITIONS),
    text('commandLine'),
  ),
  AddBoard: returning<string>()('Adds an empty control board and returns its name.', named('name'), optional(device)),
  RenameBoard: command('Renames a board.', board, named('name')),
  RemoveBoard: command('Removes a board. This cannot be undone.', board),
  SetBoardDevice: command('Points a board at another device.', board, device),
  SetBoardFeedback: command(
    "Sets what a board's device does when recording starts and stops.",
    board,
    json('feedback', 'an object with start and stop, each with rumble, color and led', feedbackSchema),
  ),
  AddControl: returning<number>()(
    'Adds a control, inside a parent if one is given, and returns its id.',
    board,
    optional(fields),
    optional(parent),
  ),
  EditControl: command("Changes those of a control's fields that are given.", board, control, fields),
  MoveControl: command(
    'Moves a control into a parent, or to the top level with 0. The index is its place there, from 0.',
    board,
    control,
    parent,
    optional(integer('index', 0, MAX_CONTROLS)),
  ),
  RemoveControl: command('Removes a control with its children. This cannot be undone.', board, control),
  ExportBoard: command('Writes a board to a .json file.', board, path()),
  ImportBoard: returning<string>()(
    'Adds the board in a file and returns its name. Its scripts and risky commands wait for ConfirmBoard.',
    path(),
  ),
  ConfirmBoard: command(
    'Arms one imported control, or all those of a board. Read what they run first.',
    board,
    optional(control),
  ),
  AddReadyBoard: returning<string>()(
    'Adds a ready-made board, by default for a device that has its buttons, and returns its name.',
    named('name'),
    optional(device),
  ),
});

export const boothCommands = {
  ...editing,
  ListBoards: returning<BoardInfo[]>()("Lists the control boards, with each control's firings, error and conflicts."),
  ListReadyBoards: returning<ReadyBoardInfo[]>()('Lists the ready-made boards.'),
  EnableBoard: command('Turns all the controls and the feedback of a board on or off.', board, onOff),
  StepLens: returning<number>()(
    'Gives the current camera the next prime lens, of a usual set or of those listed, and returns its focal length.',
    choice('direction', ['longer', 'wider']),
    rest(number('millimetres', 1, 10_000)),
  ),
};
