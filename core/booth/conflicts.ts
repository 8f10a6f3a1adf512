/** What is wrong with a control, or likely to surprise, in sentences for its row. */
import { nameKey, sameName } from '../base/names.ts';
import type { TrackSpec } from '../devices/tracks.ts';
import { deviceNode } from '../graph/nodes/sources.ts';
import type { Project } from '../project/project.ts';
import { traitName } from '../project/traits.ts';
import { secondsOf, tracksOf } from './board.ts';
import type { Line } from './switchboard.ts';
import type { Trigger } from './trigger.ts';

const MOST_CONFLICTS = 5;

/** The same for two triggers that share a track and always fire together. */
function gestureOf({ control, parent }: Trigger): string {
  const { condition, direction, threshold } = control;
  const kind = condition === 'hold' || condition === 'threshold' ? 'press' : condition;
  const seconds = condition === 'long' ? secondsOf(control) : 0;
  const own = [kind, seconds, direction, threshold, ...tracksOf(control).map(nameKey).sort()];
  return `${own.join()} ${parent ? `${parent.control.latch} ${gestureOf(parent)}` : ''}`;
}

function acts({ control }: Trigger): boolean {
  return control.enabled && (control.commands.length > 0 || control.script !== '' || control.latch);
}

/** `names` are all that lead to the line's device. */
export function conflictsOf(
  { board, trigger, neighbours }: Line,
  names: readonly string[],
  project: Project,
): string[] {
  if (!board.enabled || !acts(trigger)) return [];
  const gesture = gestureOf(trigger);
  const found: string[] = [];
  for (const other of neighbours) {
    if (found.length === MOST_CONFLICTS) break;
    if (!acts(other.trigger) || gestureOf(other.trigger) !== gesture) continue;
    const { name, commands } = other.trigger.control;
    found.push(
      `The same gesture fires "${name || (commands.at(0) ?? 'a script')}" on the board "${other.board.name}".`,
    );
  }
  for (const trait of Object.values(project.traits)) {
    const read = trait.graph.nodes
      .filter(
        ({ type, options }) => type === deviceNode.type && names.some((name) => sameName(options.Device || '', name)),
      )
      .flatMap(({ wired }) => wired)
      .find(({ name }) => tracksOf(trigger.control).some((track) => sameName(track, name)));
    if (read) found.push(`The graph of ${traitName(project, trait)} also reads ${read.name}.`);
  }
  return found;
}

/** `present` is undefined for a device that is not there. */
export function problemOf(
  { device, trigger: { control } }: Line,
  present: { enabled: boolean; tracks: readonly TrackSpec[] } | undefined,
): string | null {
  if (device === '') return 'Choose a device.';
  if (control.track === '') return 'Choose a track.';
  if (!present) return `${device} is not connected.`;
  const missing = tracksOf(control).find((track) => !present.tracks.some(({ name }) => sameName(name, track)));
  if (missing !== undefined) return `${device} has no track named "${missing}".`;
  return present.enabled ? null : `${device} is not enabled.`;
}
