/** The graph editor's pop-up menus, as data. */
import { Registry } from '../base/registry.ts';
import type { DeviceInfo } from '../devices/info.ts';
import { canFeed, type Socket, type SocketType } from './graph.ts';
import type { NodeTypes } from './nodeType.ts';

export interface GraphMenuEntry {
  label: string;
  category: string;
  /** A CSS colour. Left out, the entry has that of its node's category. */
  color?: string;
  help?: string;
  /** The type of node to add, with its options as `SetNodeOption` takes them. */
  node?: string;
  options?: Record<string, string>;
  /** The one output that the entry stands for. A node that has the same type and options is used again. */
  output?: Socket;
  /** A command line to run. */
  command?: string;
}

export interface GraphMenu {
  name: string;
  /** Such as `Tab`, `D` or `Shift+A`. No two menus share one. */
  key: string;
  /** Read each time that the menu opens, so it may be a getter. */
  readonly entries: GraphMenuEntry[];
}

export const NODE_MENU_KEY = 'Tab';

export function builtInGraphMenus(types: NodeTypes, devices: () => DeviceInfo[]): Registry<GraphMenu> {
  const enabled = (): DeviceInfo[] => devices().filter((device) => device.enabled);
  const deviceEntry = (name: string, category: string): GraphMenuEntry => ({
    label: `Device: ${name}`,
    category,
    help: `Every track of ${name}.`,
    node: 'Device',
    options: { Device: name },
  });
  const nodeMenu: GraphMenu = {
    name: 'Add node',
    key: NODE_MENU_KEY,
    get entries() {
      return [
        ...enabled().map(({ name }) => deviceEntry(name, 'Input')),
        ...types.all().map(({ type, label, category, help }) => ({ label, category, help, node: type })),
      ];
    },
  };
  const trackMenu: GraphMenu = {
    name: 'Devices and tracks',
    key: 'D',
    get entries() {
      return enabled().flatMap(({ name, tracks }) => [
        deviceEntry(name, name),
        ...tracks.map((track): GraphMenuEntry => ({
          ...deviceEntry(name, name),
          label: track.name,
          help: `A ${track.type} from ${track.min} to ${track.max}${track.unit ? ` ${track.unit}` : ''}.`,
          output: { name: track.name, type: track.type === 'button' ? 'scalar' : track.type },
        })),
      ]);
    },
  };
  return new Registry('graph menu key', (menu) => menu.key, [nodeMenu, trackMenu]);
}

/** The socket that suits a loose wire from an `input` or `output` of some type: one of that type, or else any that fits. */
export function fittingSocket(
  sockets: readonly Socket[],
  side: 'input' | 'output',
  type: SocketType,
): Socket | undefined {
  return (
    sockets.find((socket) => socket.type === type) ??
    sockets.find((socket) => (side === 'output' ? canFeed(type, socket.type) : canFeed(socket.type, type)))
  );
}
