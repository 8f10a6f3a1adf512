import type { WebSocket } from 'ws';
import { writingJson } from '../base/pieces.ts';
import { inSlices } from '../base/slices.ts';

/**
 * Writes a message as JSON over many turns of the engine. It then leaves in one go, as the fragments of one WebSocket
 * message, so that answers can be sent meanwhile and none falls between its parts.
 */
export async function sendLarge(
  socket: WebSocket,
  message: Record<string, unknown>,
  signal: AbortSignal,
): Promise<void> {
  const parts = await inSlices(writingJson(message), signal);
  parts.forEach((part, index) => socket.send(part, { binary: false, fin: index === parts.length - 1 }));
}
