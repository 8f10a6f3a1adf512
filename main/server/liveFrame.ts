import type { LiveFrame, Watch } from '../../core/protocol/messages.ts';
import { newPackedFrame, type FrameHead, type FrameLayout } from '../../core/protocol/packedFrame.ts';
import type { Workspace } from '../commands/workspace.ts';

function headOf({ session, hub }: Workspace, watch: Watch): FrameHead {
  const { studio, project } = session;
  const compared = watch.takes.filter((id) => Object.hasOwn(project.takes, id) || Object.hasOwn(project.passes, id));
  const { runners, time, frame } = studio;
  const watched = watch.graph === null ? undefined : runners.get(watch.graph);
  const graph = watched?.running ? watched.graph : undefined;
  const tracks = watch.devices.flatMap((name) => {
    const sample = hub.latest(name);
    return sample ? [[name, Array.from(sample.values)] as const] : [];
  });
  return {
    time,
    frame,
    compared: Object.fromEntries(
      compared.map((id) => [id, session.posesWith(project.takes[id] ?? project.passes[id], time)]),
    ),
    tracks: Object.fromEntries(tracks),
    graph: watched && graph ? { trait: watched.trait.id, outputs: graph.readouts(), faults: graph.faults() } : null,
  };
}

export function liveFrame(workspace: Workspace, watch: Watch): LiveFrame {
  const { stage, runners, time } = workspace.session.studio;
  const traits = Object.fromEntries(runners.ordered.map((runner) => [runner.trait.id, [...runner.read(time)]]));
  return { ...headOf(workspace, watch), items: stage.poses(time), traits };
}

/** Packs one watcher's frames. Each that it gives must be sent. */
export class FramePacker {
  /** What the layout was made from. */
  #from: unknown[] = [];
  #layout = '';
  #count = 0;
  #last: Uint8Array<ArrayBuffer> | undefined;
  #spare: ArrayBuffer | undefined;

  /** Gives nothing if the frame is as it last was. `idle` says that earlier ones have left, so their memory is free. */
  pack(workspace: Workspace, watch: Watch, idle: boolean): Uint8Array | undefined {
    const { stage, runners, time } = workspace.session.studio;
    const [items, traits] = [stage.animated(), runners.ordered];
    const head = headOf(workspace, watch);
    if (this.#from[0] !== items || this.#from[1] !== traits) {
      this.#from = [items, traits];
      head.layout = this.#ifNew({
        items: items.map((id) => [id, stage.values(id, time).length]),
        traits: traits.map(({ trait, channels }) => [trait.id, channels.channels.length]),
      });
    }
    const { bytes, numbers } = newPackedFrame(head, this.#count, idle ? this.#spare : undefined);
    let at = 0;
    const put = (values: Float64Array): void => {
      for (let part = 0; part < values.length; part++) numbers[at++] = values[part];
    };
    stage.eachPose(time, put);
    for (const runner of traits) put(runner.read(time));
    if (this.#last && Buffer.compare(bytes, this.#last) === 0) return undefined;
    [this.#spare, this.#last] = [this.#last?.buffer, bytes];
    return bytes;
  }

  #ifNew(layout: FrameLayout): FrameLayout | undefined {
    const before = this.#layout;
    this.#layout = JSON.stringify(layout);
    this.#count = [...layout.items, ...layout.traits].reduce((sum, [, width]) => sum + width, 0);
    return this.#layout === before ? undefined : layout;
  }
}
