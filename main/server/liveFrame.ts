import type { LiveFrame, Watch } from '../../core/protocol/messages.ts';
import type { Workspace } from '../commands/workspace.ts';
import type { Studio } from '../studio/studio.ts';

/** Several times quicker than spreading. */
function listOf(values: Float64Array): number[] {
  const list = new Array<number>(values.length);
  for (let index = 0; index < values.length; index++) list[index] = values[index];
  return list;
}

/**
 * The members `items` and `traits`, as JSON. Writing numbers is most of what a frame costs, and a motion trait often has
 * just those of its item, so they are written once.
 */
function posesAndValues({ stage, runners, time }: Studio): string {
  const poses = new Map<string, { list: number[]; json: string }>();
  const items = stage.animated().map((id) => {
    const list = listOf(stage.values(id, time));
    const json = JSON.stringify(list);
    poses.set(id, { list, json });
    return `${JSON.stringify(id)}:${json}`;
  });
  const traits = runners.ordered.map((runner) => {
    const value = runner.read(time);
    const pose = poses.get(runner.trait.item);
    const same = pose?.list.length === value.length && pose.list.every((part, index) => part === value[index]);
    return `${JSON.stringify(runner.trait.id)}:${same ? pose.json : JSON.stringify(listOf(value))}`;
  });
  return `"items":{${items.join()}},"traits":{${traits.join()}}`;
}

/** A `LiveFrame`, as JSON. */
export function liveFrame({ session, hub }: Workspace, watch: Watch): string {
  const { studio, project } = session;
  const compared = watch.takes.filter((id) => Object.hasOwn(project.takes, id) || Object.hasOwn(project.passes, id));
  const { runners, time, frame } = studio;
  const watched = watch.graph === null ? undefined : runners.get(watch.graph);
  const graph = watched?.running ? watched.graph : undefined;
  const tracks = watch.devices.flatMap((name) => {
    const sample = hub.latest(name);
    return sample ? [[name, Array.from(sample.values)] as const] : [];
  });
  const rest: Omit<LiveFrame, 'items' | 'traits'> = {
    time,
    frame,
    compared: Object.fromEntries(
      compared.map((id) => [id, session.posesWith(project.takes[id] ?? project.passes[id], time)]),
    ),
    tracks: Object.fromEntries(tracks),
    graph: watched && graph ? { trait: watched.trait.id, outputs: graph.readouts(), faults: graph.faults() } : null,
  };
  return `${JSON.stringify(rest).slice(0, -1)},${posesAndValues(studio)}}`;
}
