import { simulatedCamera } from '../kit/simulatedCamera.ts';
import { udpSimulator } from '../udp/simulator.ts';
import { describeShot, newId } from './describe.ts';
import { DEFAULT_PORT, encodeSegments, Encoding } from './packet.ts';
import { encodePayload } from './payload.ts';

const SOURCE = 1;
const RATE = 50;
const TIMECODE_RATE = 25;
const FIRST_TIMECODE_SECONDS = 3600;
const sourceId = newId();

export const openTrackIoSimulator = udpSimulator({
  kind: 'opentrackio',
  label: 'Simulated OpenTrackIO camera',
  defaultPort: DEFAULT_PORT,
  performer: `source${SOURCE}`,
  rate: RATE,
  datagrams(time, frame) {
    const { pose, lens } = simulatedCamera(time);
    const [focalLength, focusDistance, fStop] = lens;
    const sample = describeShot({
      sourceId,
      sourceNumber: SOURCE,
      sequence: frame,
      label: 'Simulated camera',
      pose,
      lens: { focalLength, focusDistance, fStop, sensorWidth: 80 / 3, sensorHeight: 15 },
      date: time,
      rate: { numerator: RATE, denominator: 1 },
      timecode: {
        count: Math.floor((FIRST_TIMECODE_SECONDS + time) * TIMECODE_RATE),
        rate: { numerator: TIMECODE_RATE, denominator: 1 },
        drop: false,
      },
      recording: false,
    });
    return encodeSegments(encodePayload(sample, Encoding.JSON), Encoding.JSON, frame + 1);
  },
});
