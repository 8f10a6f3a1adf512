import { UserError } from '../../core/base/errors.ts';
import type { ChosenPass } from '../../core/commands/passes.ts';
import { addVersion, choosePass } from '../../core/project/passEdits.ts';
import { passSlate, passTakes } from '../../core/project/passes.ts';
import type { Pass } from '../../core/project/project.ts';
import { canSolve } from '../../core/project/recipe.ts';
import { traitName } from '../../core/project/traits.ts';
import { FRESH_TAKE } from '../studio/derivedTakes.ts';
import type { CommandContext } from './context.ts';
import { checkStillOpen, remake, type Remade } from './remake.ts';

/** Makes one new version of a pass, in which every trait that can be is solved again. The others are shared. */
export async function resolvePass(context: CommandContext, pass: Pass): Promise<ChosenPass> {
  const { session, project: before, studio, workspace } = context;
  studio.refuseWhileRecording('solve a take again');
  const takes = passTakes(before, pass).map((take) => {
    const trait = before.traits[take.trait];
    const obstacle = trait.locked ? 'is locked' : canSolve(take) ? undefined : 'has no raw tracks';
    return { take, name: traitName(before, trait), obstacle };
  });
  const sources = takes.filter(({ obstacle }) => !obstacle);
  if (sources.length === 0) {
    throw new UserError(`Take ${passSlate(pass)} cannot be solved again: ${takes[0].name} ${takes[0].obstacle}.`);
  }
  const solved = await workspace.jobs.run(`Solving take ${passSlate(pass)} again`, async ({ signal, progress }) => {
    const all: Remade[] = [];
    for (const { take } of sources) {
      const share = (done: number): void => progress((all.length + done) / sources.length);
      checkStillOpen(context, session, [take.trait]);
      all.push(await remake(context, take, { signal, progress: share }));
    }
    return all;
  });
  checkStillOpen(
    context,
    session,
    sources.map(({ take }) => take.trait),
  );
  studio.refuseWhileRecording('solve a take again');

  const { project } = context;
  const base = project.passes[pass.id];
  if (!base || sources.some(({ take }) => !project.takes[take.id])) {
    throw new UserError(`Take ${passSlate(pass)} was deleted while it was being solved.`);
  }
  session.store.save({ chunks: solved.flatMap(({ chunks, inputChunks }) => [...chunks, ...inputChunks]) });
  const notes = [
    ...takes.flatMap(({ name, obstacle }) => (obstacle ? `${name} ${obstacle}, and stays as it was.` : [])),
    ...solved.flatMap(({ missing }) => missing.map((track) => `The take does not hold ${track}, which reads as zero.`)),
  ];
  const id = context.edit((draft) => {
    notes.push(...choosePass(draft, project, base));
    const version = addVersion(draft, project, base, { made: 'solved' });
    sources.forEach(({ take }, index) => {
      const fields = { ...project.takes[take.id], ...solved[index].fields, ...FRESH_TAKE, pass: version.id, note: '' };
      studio.recording.numbers.add(draft, take.trait, take.date, fields);
    });
    return version.id;
  });
  return { id, slate: passSlate(context.project.passes[id]), notes: [...new Set(notes)] };
}
