import { UserError } from '../../core/base/errors.ts';
import type { curveCommands, Curves } from '../../core/commands/curves.ts';
import type { Take } from '../../core/project/project.ts';
import { layoutOf } from '../../core/project/traits.ts';
import { heldChunks } from '../../core/take/chunkSource.ts';
import { recordedChannels } from '../../core/take/recordedChannels.ts';
import { frameToSeconds } from '../../core/time/frameRate.ts';
import { CurveSource } from '../studio/curveSource.ts';
import type { Session } from '../studio/session.ts';
import type { CommandContext, Handlers } from './context.ts';
import { remake } from './remake.ts';
import { recordedTake } from './takes.ts';

interface Plotted {
  source: CurveSource;
  channels: ReturnType<typeof recordedChannels>;
}

interface Preview {
  /** It is solved again when one of these is replaced. */
  causes: unknown[];
  abort: AbortController;
  plotted: Promise<Plotted>;
}

const CACHED_TAKES = 4;
/** By recording, the one last used at the end. */
const sources = new WeakMap<Session, Map<number, CurveSource>>();
const previews = new WeakMap<Session, Preview>();

function widthOf({ project }: CommandContext, take: Take): number {
  return layoutOf(project, project.traits[take.trait]).channels.length;
}

function stored(context: CommandContext, take: Take & { recording: number }): Plotted {
  const { session, project } = context;
  const cache = sources.get(session) ?? new Map<number, CurveSource>();
  const source = cache.get(take.recording) ?? new CurveSource(session.store, take, widthOf(context, take));
  cache.delete(take.recording);
  sources.set(session, new Map([...cache.set(take.recording, source)].slice(-CACHED_TAKES)));
  return { source, channels: recordedChannels(project, take) };
}

function resolved(context: CommandContext, take: Take): Promise<Plotted> {
  const { session, project, workspace } = context;
  const trait = project.traits[take.trait];
  const causes = [take.recording, take.inputs, trait.graph, project.items[trait.item]];
  const known = previews.get(session);
  if (known?.causes.every((cause, index) => cause === causes[index])) return known.plotted;
  known?.abort.abort(new UserError('A newer preview took the place of this one.'));
  const abort = new AbortController();
  const width = widthOf(context, take);
  const plotted = workspace.jobs.run(`Previewing take ${take.number}`, async ({ signal, progress }) => {
    const { chunks, fields } = await remake(context, take, {
      signal: AbortSignal.any([signal, abort.signal]),
      progress,
    });
    return {
      source: new CurveSource(heldChunks(chunks), fields, width),
      channels: recordedChannels(project, { ...take, driven: fields.driven }),
    };
  });
  previews.set(session, { causes, abort, plotted });
  plotted.catch(() => abort.signal.aborted || previews.delete(session));
  return plotted;
}

function query(plot: (context: CommandContext, take: Take & { recording: number }) => Plotted | Promise<Plotted>) {
  return async (
    context: CommandContext,
    name: string,
    first: number,
    last: number,
    columns: number,
  ): Promise<Curves> => {
    if (last < first) throw new UserError('The last frame must not be before the first.');
    const [from, to] = [first, last].map((frame) => frameToSeconds(frame, context.project.scene.frameRate));
    const { source, channels } = await plot(context, recordedTake(context.project, name, undefined));
    const outlines = await source.outlines(from, to, columns);
    return { first, last, channels: Object.fromEntries(channels.map(({ name, part }) => [name, outlines[part]])) };
  };
}

export const curveQueries: Pick<Handlers<typeof curveCommands>, 'GetCurves' | 'GetResolvedCurves'> = {
  GetCurves: query(stored),
  GetResolvedCurves: query(resolved),
};
