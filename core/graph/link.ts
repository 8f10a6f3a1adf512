import { sameName } from '../base/names.ts';
import type { GraphEditor } from './edit.ts';
import { DEVICE_NODE, TARGET } from './graph.ts';

interface TrackSource {
  device: string;
  /** All that lead to the device. */
  names?: readonly string[];
  track: string;
  /** The device is there to check the track's name against. */
  present: boolean;
}

/** Wires a track to an input of a node. */
export function linkTrack(
  editor: GraphEditor,
  { device, names = [device], track, present }: TrackSource,
  input: string,
  to = TARGET,
): void {
  const { nodes } = editor.graph;
  let id = nodes.find(
    (node) => node.type === DEVICE_NODE && names.some((name) => sameName(node.options.Device ?? '', name)),
  )?.id;
  if (!id) {
    const others = nodes.filter((node) => node.type === DEVICE_NODE);
    const x = Math.min(...nodes.map((node) => node.x)) - (others.length > 0 ? 0 : 420);
    id = editor.add(DEVICE_NODE, x, others.length > 0 ? Math.max(...others.map((node) => node.y)) + 320 : 0);
    editor.setOption(id, 'Device', device);
  }
  editor.connect(id, track, to, input, present ? undefined : editor.input(editor.node(to), input).type);
}
