import { simulatedCamera } from '../kit/simulatedCamera.ts';
import { udpSimulator } from '../udp/simulator.ts';
import { DEFAULT_PORT, encodeFreed } from './codec.ts';
import { countFor, readTables } from './lensTables.ts';

const CAMERA = 1;
const TABLES = readTables({});

export const freedSimulator = udpSimulator({
  kind: 'freed',
  label: 'Simulated FreeD camera',
  defaultPort: DEFAULT_PORT,
  performer: `camera${CAMERA}`,
  rate: 60,
  datagrams(time) {
    const { pose, lens } = simulatedCamera(time);
    const [zoom, focus, spare] = TABLES.map((table, index) => countFor(table, lens[index]));
    return [encodeFreed({ camera: CAMERA, pose, zoom, focus, spare })];
  },
});
