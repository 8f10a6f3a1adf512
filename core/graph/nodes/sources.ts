import { DEVICE_NODE, socketWidth } from '../graph.ts';
import { OP, TIME, type NodeType } from '../nodeType.ts';

export const deviceNode: NodeType = {
  type: DEVICE_NODE,
  label: 'Device',
  category: 'Input',
  help: 'The tracks of a device. Wires are kept while the device is absent.',
  inputs: [],
  outputs: (node, context) => context.tracksOf(node.options.Device ?? ''),
  options: [{ name: 'Device', kind: 'device' }],
  build({ sockets, option, feed }) {
    for (const { name, type } of sockets) feed(option('Device'), name, socketWidth(type));
    return OP.tracks;
  },
};

export const studioTraitNode: NodeType = {
  type: 'StudioTrait',
  label: 'Studio Trait',
  category: 'Input',
  help: 'The last value of any trait. Its own lets a graph work in increments: scale them by Elapsed from a Time node.',
  inputs: [],
  outputs: (node, context) => context.inputsOf(node.options.Trait ?? ''),
  options: [{ name: 'Trait', kind: 'trait' }],
  timed: true,
  build({ outputs, sockets, option, host }) {
    const read = host.traitReader(option('Trait'));
    if (!read) return () => {};
    const from: number[] = [];
    const to: number[] = [];
    let offset = 0;
    for (const input of host.inputsOf(option('Trait'))) {
      const index = sockets.findIndex(({ name }) => name === input.name);
      const width = index < 0 ? 0 : Math.min(socketWidth(input.type), socketWidth(sockets[index].type));
      for (let part = 0; part < width; part++) {
        from.push(offset + part);
        to.push(outputs[index] + part);
      }
      offset += socketWidth(input.type);
    }
    return (v) => {
      const value = read(v[TIME]);
      for (let index = 0; index < from.length; index++) v[to[index]] = value[from[index]];
    };
  },
};
