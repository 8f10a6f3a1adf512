import { existsSync } from 'node:fs';
import { z } from 'zod';
import { UserError } from '../../core/base/errors.ts';
import { boardSchema, type Board } from '../../core/booth/board.ts';
import { inTreeOrder } from '../../core/booth/edit.ts';
import { readText, writeWhole } from '../base/files.ts';

const FORMAT = 'backlot-board';
const VERSION = 1;
const MAX_BYTES = 4 * 2 ** 20;
const envelope = z.object({ format: z.literal(FORMAT), version: z.int().min(1), board: z.unknown() });

export async function readBoard(path: string): Promise<Board> {
  const text = await readText(path, MAX_BYTES);
  let file: z.infer<typeof envelope>;
  try {
    file = envelope.parse(JSON.parse(text));
  } catch (error) {
    const cause =
      error instanceof SyntaxError
        ? `it is not JSON (${error.message.replace(/\s+/g, ' ')})`
        : `it needs "format": "${FORMAT}", a version number and a board`;
    throw new UserError(`${path} is not a control board: ${cause}.`);
  }
  if (file.version > VERSION) throw new UserError(`${path} comes from a newer release of Backlot.`);
  const result = boardSchema.safeParse(file.board);
  if (!result.success) {
    const [issue] = result.error.issues;
    throw new UserError(`In ${path}, ${['board', ...issue.path].join('.')} is not valid (${issue.message}).`);
  }
  return { ...result.data, controls: inTreeOrder(result.data.controls) };
}

/** It may replace a board, but no other file. */
export async function writeBoard(path: string, board: Board): Promise<void> {
  const text = `${JSON.stringify({ format: FORMAT, version: VERSION, board }, null, 2)}\n`;
  if (Buffer.byteLength(text) > MAX_BYTES) throw new UserError(`A board file holds at most ${MAX_BYTES / 2 ** 20} MB.`);
  if (existsSync(path)) await readBoard(path);
  await writeWhole(path, text);
}
