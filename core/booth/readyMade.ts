/** The boards that come with the studio. They leave alone the tracks that the built-in presets read. */
import { boardSchema, type Board, type Condition, type ControlChange, type Cue, type Feedback } from './board.ts';
import { addControl } from './edit.ts';

export interface ReadyBoard {
  name: string;
  description: string;
  board: Board;
}

type Row = ControlChange & { children?: Row[] };

const ACTIONS = {
  Record: 'RecordTake',
  Play: 'TogglePlay',
  Review: 'ReviewTake',
  'Next take': 'NextPass',
  'Previous take': 'PreviousPass',
  'Five stars': 'RatePass 5',
  'One star': 'RatePass 1',
  Recentre: 'Recentre',
  'Longer lens': 'StepLens longer',
  'Wider lens': 'StepLens wider',
};

function on(track: string, name: keyof typeof ACTIONS, condition: Condition = 'press'): Row {
  return { name, track, condition, commands: [ACTIONS[name]] };
}

const shift = (track: string, ...children: Row[]): Row => ({ name: 'Shift', track, children });

const cue = (parts: Partial<Cue> = {}): Cue => ({ rumble: 0, color: null, led: null, ...parts });
const BUZZ: Feedback = { start: cue({ rumble: 0.1 }), stop: cue({ rumble: 0.3 }) };
/** A buzz at the start would shake a tracked camera, and a new hue would interrupt its tracking. */
const BUZZ_AFTER: Feedback = { ...BUZZ, start: cue() };
const LAMP: Feedback = { start: cue({ led: true }), stop: cue({ led: false }) };

function ready(name: string, device: string, description: string, feedback: Feedback, rows: Row[]): ReadyBoard {
  const board: Board = boardSchema.parse({ name, device, feedback });
  const add = (list: Row[], parent: number | null): void => {
    for (const { children = [], ...fields } of list) add(children, addControl(board, fields, parent));
  };
  add(rows, null);
  return { name, description, board };
}

export const readyBoards: readonly ReadyBoard[] = [
  ready(
    'Move Controller',
    'PS3_Gem0',
    'Start records, Cross plays and Circle changes take. Select shifts.',
    BUZZ_AFTER,
    [
      on('Start', 'Record'),
      on('Cross', 'Play'),
      on('Cross', 'Five stars', 'long'),
      on('Circle', 'Next take'),
      on('Circle', 'Previous take', 'long'),
      shift('Select', on('Start', 'Recentre'), on('Circle', 'Longer lens'), on('Cross', 'Wider lens')),
    ],
  ),
  ready('SpaceExplorer', 'SpaceExplorer', '1 records, 2 plays, Left and Right change take, + and - lens.', LAMP, [
    on('1', 'Record'),
    on('2', 'Play'),
    on('Front', 'Review'),
    on('Right', 'Next take'),
    on('Left', 'Previous take'),
    on('Top', 'Five stars'),
    on('Fit', 'Recentre'),
    on('Plus', 'Longer lens'),
    on('Minus', 'Wider lens'),
    shift('Shift', on('Top', 'One star')),
  ]),
  ready(
    'Two-Button 3D Mouse',
    'SpaceNavigator',
    'Left records and right plays. Both together switch to lenses.',
    LAMP,
    [
      on('Menu', 'Record'),
      on('Menu', 'Recentre', 'long'),
      on('Fit', 'Play'),
      on('Fit', 'Next take', 'double'),
      on('Fit', 'Five stars', 'long'),
      {
        name: 'Lens mode',
        track: 'Menu',
        condition: 'chord',
        chord: ['Fit'],
        latch: true,
        children: [on('Menu', 'Wider lens'), on('Fit', 'Longer lens')],
      },
    ],
  ),
  ready('Gamepad', 'Gamepad', 'Start records, Cross plays, and the direction pad changes take and lens.', BUZZ, [
    on('Start', 'Record'),
    on('Cross', 'Play'),
    on('Circle', 'Review'),
    on('Right', 'Next take'),
    on('Left', 'Previous take'),
    on('Up', 'Longer lens'),
    on('Down', 'Wider lens'),
    on('Select', 'Recentre'),
    shift('L1', on('Up', 'Five stars'), on('Down', 'One star')),
  ]),
];
