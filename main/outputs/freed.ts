import { DEFAULT_PORT, encodeFreed, REACH } from '../devices/freed/codec.ts';
import { checkTable, countFor, readTables, TABLE_OPTIONS } from '../devices/freed/lensTables.ts';
import type { OutputKind } from './kind.ts';

export const freedOutput: OutputKind = {
  kind: 'freed',
  label: 'FreeD',
  defaultPort: DEFAULT_PORT,
  options: [{ name: 'CameraId', label: 'Camera id', default: 1, min: 0, max: 255, whole: true }, ...TABLE_OPTIONS],
  identity: { option: 'CameraId', value: (nth) => nth },
  checkOption: checkTable,
  shortfall: ({ pose }) =>
    pose.slice(0, 3).some((metres) => Math.abs(metres) > REACH)
      ? `FreeD reaches ${Math.floor(REACH)} m from the origin. Move the item nearer, or lower Scale.`
      : undefined,
  createEncoder(options) {
    const tables = readTables(options);
    return ({ pose, lens }) => {
      const values = lens && [lens.focalLength, lens.focusDistance, lens.fStop];
      const [zoom, focus, spare] = tables.map((table, index) => (values ? countFor(table, values[index]) : 0));
      return [encodeFreed({ camera: Number(options.CameraId), pose, zoom, focus, spare })];
    };
  },
};
