import type { MadeTake } from '../../../core/commands/rehearsal.ts';
import { run } from '../../engine/commands.ts';
import { currentStatus } from '../../engine/state.ts';
import { notify } from '../../services/notices.ts';
import { slateOfMade } from '../../services/solving.ts';

export function announceKept(takes: MadeTake[] | undefined): void {
  if (!takes?.length) return;
  const seconds = Math.max(...takes.map((take) => take.seconds));
  const notes = new Set(takes.flatMap((take) => take.notes));
  notify('info', [`Kept ${seconds.toFixed(1)} s as take ${slateOfMade(takes[0])}.`, ...notes].join(' '));
}

/** Keeps as much as fits the timeline. */
export async function keepThat(): Promise<void> {
  const { firstFrame, lastFrame, framesPerSecond } = currentStatus();
  announceKept(await run('KeepLast', (lastFrame - firstFrame) / framesPerSecond));
}
