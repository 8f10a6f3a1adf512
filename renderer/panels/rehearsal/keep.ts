import type { MadeTake } from '../../../core/commands/rehearsal.ts';
import { run } from '../../engine/commands.ts';
import { currentStatus } from '../../engine/state.ts';
import { notify } from '../../services/notices.ts';

export function announceKept(takes: MadeTake[] | undefined): void {
  const [first] = takes ?? [];
  if (!takes || !first) return;
  const others = takes.length > 1 ? ` and ${takes.length - 1} more` : '';
  notify(
    'info',
    [`Kept ${first.seconds.toFixed(1)} s as take ${first.number} of ${first.trait}${others}.`, ...first.notes].join(
      ' ',
    ),
  );
}

/** Keeps as much as fits the timeline. */
export async function keepThat(): Promise<void> {
  const { firstFrame, lastFrame, framesPerSecond } = currentStatus();
  announceKept(await run('KeepLast', (lastFrame - firstFrame) / framesPerSecond));
}
