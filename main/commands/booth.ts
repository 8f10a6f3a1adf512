import { resolve } from 'node:path';
import { UserError } from '../../core/base/errors.ts';
import { findNamed, sameName, uniqueName } from '../../core/base/names.ts';
import {
  boardSchema,
  controlChangeSchema,
  MAX_BOARDS,
  type Board,
  type ControlChange,
} from '../../core/booth/board.ts';
import { disarmBoard } from '../../core/booth/consent.ts';
import { addControl, findControl, moveControl, removeControl } from '../../core/booth/edit.ts';
import { nextPrime, PRIMES } from '../../core/booth/lenses.ts';
import { readyBoards } from '../../core/booth/readyMade.ts';
import type { boothCommands } from '../../core/commands/booth.ts';
import { likeliestDevice } from '../../core/presets/devices.ts';
import { switched } from '../../core/syntax/args.ts';
import { checkCommandLine } from '../booth/actions.ts';
import { readBoard, writeBoard } from '../booth/boardFile.ts';
import { boothSection } from '../booth/settings.ts';
import { cameraHandlers } from './channels.ts';
import type { Handlers } from './context.ts';
import { itemHandlers } from './items.ts';
import type { Workspace } from './workspace.ts';

const DEFAULT_BOARD = 'Controls';
/** Leaves room in a name for the number that makes it unique. */
const LONGEST_STEM = 190;

const findBoard = (boards: Board[], name: string): Board => findNamed('board', name, boards, (board) => board.name);

async function editBoards<T>({ settings }: Workspace, change: (boards: Board[]) => T): Promise<T> {
  let result: T | undefined;
  await settings.update(boothSection, ({ boards }) => (result = change(boards)));
  return result as T;
}

function editBoard<T>(workspace: Workspace, name: string, change: (board: Board) => T): Promise<T> {
  return editBoards(workspace, (boards) => change(findBoard(boards, name)));
}

function addBoard(boards: Board[], board: Board): Board {
  if (boards.length >= MAX_BOARDS) throw new UserError(`There can be at most ${MAX_BOARDS} boards.`);
  const taken = boards.map(({ name }) => name);
  board.name = uniqueName(board.name.slice(0, LONGEST_STEM), taken);
  boards.push(board);
  return board;
}

function checked({ runner }: Workspace, fields: ControlChange): ControlChange {
  for (const line of fields.commands ?? []) checkCommandLine(runner, line);
  return Object.fromEntries(Object.entries<unknown>(fields).filter(([, value]) => value !== undefined));
}

export const boothHandlers: Handlers<typeof boothCommands> = {
  /** A device that is absent may be named: the control waits for it. */
  BindControl({ workspace }, device, typedTrack, condition, commandLine) {
    const tracks = workspace.hub.tracksOf(device).map(({ name }) => name);
    const track = tracks.length > 0 ? findNamed(`track of ${device}`, typedTrack, tracks, String) : typedTrack;
    const parsed = controlChangeSchema.safeParse({ device, track, condition, commands: commandLine.split(/\r\n?|\n/) });
    if (!parsed.success) throw new UserError(`That command line is too long (${parsed.error.issues[0].message}).`);
    const fields = checked(workspace, parsed.data);
    return editBoards(workspace, (boards) => {
      const board =
        boards.find(({ name }) => sameName(name, DEFAULT_BOARD)) ??
        addBoard(boards, boardSchema.parse({ name: DEFAULT_BOARD, device }));
      board.enabled = true;
      // A command file that is run twice must not make a button fire twice.
      const twin = board.controls.find(
        (other) =>
          other.parent === null &&
          sameName(other.device, device) &&
          sameName(other.track, track) &&
          other.condition === condition &&
          String(other.commands) === String(fields.commands),
      );
      if (twin) twin.enabled = true;
      return twin?.id ?? addControl(board, fields);
    });
  },

  ListBoards: ({ workspace }) => workspace.booth.boards(),

  AddBoard: ({ workspace }, name, device) =>
    editBoards(workspace, (boards) => addBoard(boards, boardSchema.parse({ name, device })).name),

  RenameBoard: ({ workspace }, old, name) =>
    editBoards(workspace, (boards) => {
      const board = findBoard(boards, old);
      if (boards.some((other) => other !== board && sameName(other.name, name))) {
        throw new UserError(`There is already a board named "${name}".`);
      }
      board.name = name;
    }),

  RemoveBoard: ({ workspace }, name) =>
    editBoards(workspace, (boards) => void boards.splice(boards.indexOf(findBoard(boards, name)), 1)),

  EnableBoard: ({ workspace }, name, setting) =>
    editBoard(workspace, name, (board) => void (board.enabled = switched(setting, board.enabled))),

  SetBoardDevice: ({ workspace }, name, device) =>
    editBoard(workspace, name, (board) => {
      for (const control of board.controls) if (sameName(control.device, board.device)) control.device = '';
      board.device = device;
    }),

  SetBoardFeedback: ({ workspace }, name, feedback) =>
    editBoard(workspace, name, (board) => void (board.feedback = feedback)),

  AddControl: ({ workspace }, name, fields = {}, parent = 0) =>
    editBoard(workspace, name, (board) => addControl(board, checked(workspace, fields), parent || null)),

  EditControl: ({ workspace }, name, id, fields) =>
    editBoard(workspace, name, (board) => void Object.assign(findControl(board, id), checked(workspace, fields))),

  MoveControl: ({ workspace }, name, id, parent, index) =>
    editBoard(workspace, name, (board) => moveControl(board, id, parent || null, index)),

  RemoveControl: ({ workspace }, name, id) => editBoard(workspace, name, (board) => removeControl(board, id)),

  ExportBoard: ({ workspace }, name, path) =>
    writeBoard(resolve(path), findBoard(workspace.settings.get(boothSection).boards, name)),

  async ImportBoard({ workspace }, path) {
    const board = await readBoard(resolve(path));
    const waiting = disarmBoard(board, workspace.runner.commands.describe());
    await editBoards(workspace, (boards) => addBoard(boards, board));
    if (waiting > 0)
      workspace.notices.notify('warning', `Some controls of "${board.name}" stay off until you confirm them.`);
    return board.name;
  },

  ConfirmBoard: ({ workspace }, name, id) =>
    editBoard(workspace, name, (board) => {
      for (const control of id === undefined ? board.controls : [findControl(board, id)]) control.unconfirmed = false;
    }),

  ListReadyBoards: () =>
    readyBoards.map(({ name, description, board }) => ({ name, description, device: board.device })),

  AddReadyBoard({ workspace }, name, named) {
    const board = structuredClone(findNamed('ready-made board', name, readyBoards, (ready) => ready.name).board);
    const tracks = board.controls.map(({ track }) => ({ name: track, type: 'scalar' as const }));
    board.device = named ?? likeliestDevice({ name: board.device, tracks }, workspace.hub.devices()) ?? board.device;
    return editBoards(workspace, (boards) => addBoard(boards, board).name);
  },

  async StepLens(context, direction, listed) {
    const { items, scene } = context.project;
    const cameras = Object.values(items).filter(({ type }) => type === 'camera');
    const camera = cameras.find(({ id }) => id === scene.camera) ?? cameras.at(0);
    if (!camera) throw new UserError('There is no camera. Add one with AddCamera.');
    const { channels } = await itemHandlers.GetItem(context, camera.name);
    const lens = nextPrime(channels.FocalLength, direction, listed.length > 0 ? listed : PRIMES);
    await cameraHandlers.FocalLength(context, lens, camera.name);
    return lens;
  },
};
