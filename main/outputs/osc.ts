import { UserError } from '../../core/base/errors.ts';
import { encodeOscBundle, type OscArgument } from '../devices/osc/codec.ts';
import { DEFAULT_PORT } from '../devices/osc/options.ts';
import type { OutputKind } from './kind.ts';

const PREFIX = '/backlot';

export const oscOutput: OutputKind = {
  kind: 'osc',
  label: 'OSC',
  defaultPort: DEFAULT_PORT,
  options: [{ name: 'Prefix', label: 'Address prefix', default: PREFIX, help: 'Comes before /position and the rest.' }],
  identity: { option: 'Prefix', value: (nth) => (nth === 1 ? PREFIX : `${PREFIX}${nth}`) },
  checkOption(name, value) {
    if (name === 'Prefix' && !/^(\/[\w.-]{1,32}){0,4}$/.test(String(value))) {
      throw new UserError('Prefix is up to four short words, each after a slash, such as /stage/camera1.');
    }
  },
  createEncoder(options) {
    return ({ pose, lens, frame }) => {
      const messages: Record<string, OscArgument[]> = {
        position: pose.slice(0, 3),
        rotation: pose.slice(3),
        ...(lens && {
          focal: [lens.focalLength],
          focus: [lens.focusDistance],
          fstop: [lens.fStop],
          sensor: [lens.sensorWidth, lens.sensorHeight],
        }),
        frame: [{ type: 'i', value: frame }],
      };
      const prefix = String(options.Prefix);
      return [
        encodeOscBundle(Object.entries(messages).map(([name, args]) => ({ address: `${prefix}/${name}`, args }))),
      ];
    };
  },
};
