import { UserError } from '../../core/base/errors.ts';
import { findNamed } from '../../core/base/names.ts';
import type { punchCommands } from '../../core/commands/punch.ts';
import type { Project, Trait } from '../../core/project/project.ts';
import { layoutOf } from '../../core/project/traits.ts';
import { frameToSeconds } from '../../core/time/frameRate.ts';
import { Punch } from '../studio/punch.ts';
import { isArmed } from '../studio/sourceRule.ts';
import type { CommandContext, Handlers } from './context.ts';

/** For each number of a trait's value, the names that pick it: its channel, its group and its trait's channel. */
function namesOf(project: Project, trait: Trait): string[][] {
  return layoutOf(project, trait).channels.map(({ name }) => [name, name.split('.')[0], trait.channel]);
}

function punchIn(context: CommandContext, first: number, last: number, typed: string[]): void {
  const { project, studio, session } = context;
  const { firstFrame, lastFrame, frameRate } = project.scene;
  studio.refuseWhileRecording('punch in');
  if (first >= last || first < firstFrame || last > lastFrame) {
    throw new UserError(`A punch-in goes from one frame to a later one, within ${firstFrame} to ${lastFrame}.`);
  }
  const armed = Object.values(project.traits).filter((trait) => isArmed(project, trait));
  if (armed.length === 0) throw new UserError('No trait is armed. Turn on its Active and Rec switches in the Studio.');
  const known = new Set(armed.flatMap((trait) => namesOf(project, trait).flat()));
  const wanted = typed.map((name) => findNamed('armed channel', name, known, String));
  const traits = armed
    .map((trait) => ({
      trait,
      replaced: namesOf(project, trait).map((names) => wanted.length === 0 || wanted.some((n) => names.includes(n))),
    }))
    .filter(({ replaced }) => replaced.includes(true));

  const [earliest, from, to, latest] = [firstFrame, first, last, lastFrame].map((frame) =>
    frameToSeconds(frame, frameRate),
  );
  const { preRoll, punchBlend } = project.switches;
  const range = { start: Math.max(earliest, from - punchBlend), from, to, end: Math.min(latest, to + punchBlend) };
  context.amend(({ switches }) => void (switches.playTakes = true));
  const parts = { document: session.document, store: session.store, join: session.joins.add };
  studio.punchIn(new Punch(parts, range, traits), Math.max(earliest, Math.min(range.start, from - preRoll)));
}

export const punchHandlers: Handlers<typeof punchCommands> = {
  PunchIn: punchIn,
  Overdub: (context, channels) =>
    punchIn(context, context.project.scene.firstFrame, context.project.scene.lastFrame, channels),
  PunchOptions: (context, preRoll, punchBlend) =>
    context.amend(({ switches }) => void Object.assign(switches, { preRoll, punchBlend })),
};
