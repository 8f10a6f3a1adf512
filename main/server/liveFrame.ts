import type { LiveFrame, Watch } from '../../core/protocol/messages.ts';
import type { Workspace } from '../commands/workspace.ts';

export function liveFrame({ session, hub }: Workspace, watch: Watch): LiveFrame {
  const { studio, project } = session;
  const compared = watch.takes.filter((id) => Object.hasOwn(project.takes, id) || Object.hasOwn(project.passes, id));
  const { stage, runners, time, frame } = studio;
  const watched = watch.graph === null ? undefined : runners.get(watch.graph);
  const graph = watched?.running ? watched.graph : undefined;
  const tracks = watch.devices.flatMap((name) => {
    const sample = hub.latest(name);
    return sample ? [[name, Array.from(sample.values)] as const] : [];
  });
  return {
    time,
    frame,
    items: stage.poses(time),
    compared: Object.fromEntries(
      compared.map((id) => [id, session.posesWith(project.takes[id] ?? project.passes[id], time)]),
    ),
    traits: Object.fromEntries(runners.ordered.map((runner) => [runner.trait.id, [...runner.read(time)]])),
    tracks: Object.fromEntries(tracks),
    graph: watched && graph ? { trait: watched.trait.id, outputs: graph.readouts(), faults: graph.faults() } : null,
  };
}
