import { messageOf } from '../../../core/base/errors.ts';
import type { Health } from '../../../core/devices/info.ts';
import type { TrackSpec } from '../../../core/devices/tracks.ts';
import { curveAt, type CurvePoint } from '../../../core/graph/curve.ts';
import { poseMapper, type PoseMapper } from '../kit/axes.ts';
import { CAMERA_TRACKS, CameraAt, writeLens } from '../kit/cameraTracks.ts';
import type { DevicePort } from '../kit/driver.ts';
import type { ReceiverHost, UdpReceiver } from '../udp/protocol.ts';
import { decodeFreed, faultOf, MAX_ENCODER, MESSAGE_SIZE, type FreedMessage } from './codec.ts';
import { IRIS_MASK, readTables } from './lensTables.ts';

const TRACKS: readonly TrackSpec[] = [
  ...CAMERA_TRACKS,
  { name: 'ZoomEncoder', type: 'scalar', min: 0, max: 0xffff },
  { name: 'FocusEncoder', type: 'scalar', min: 0, max: 0xffff },
  { name: 'IrisEncoder', type: 'scalar', min: 0, max: IRIS_MASK },
  { name: 'Spare', type: 'scalar', min: 0, max: 0xffff, derived: true },
];

/** Each camera id becomes a device when first heard. */
export class FreedReceiver implements UdpReceiver {
  readonly #host: ReceiverHost;
  readonly #mapPose: PoseMapper;
  readonly #tables: CurvePoint[][] = [];
  readonly #badTable: Health | undefined;
  readonly #cameras: (DevicePort | undefined)[] = [];

  constructor(host: ReceiverHost) {
    this.#host = host;
    this.#mapPose = poseMapper(host.options);
    try {
      this.#tables = readTables(host.options);
    } catch (error) {
      this.#badTable = { level: 'warning', status: 'bad lens table', advice: messageOf(error) };
    }
  }

  receive(bytes: Buffer, arrival: number): boolean {
    for (let at = 0; ;) {
      const message = bytes.subarray(at, at + MESSAGE_SIZE);
      const fault = faultOf(message, this.#host.options.Checksum !== false);
      if (fault) {
        this.#host.count(fault);
        return at > 0;
      }
      this.#publish(decodeFreed(message), arrival);
      if ((at += MESSAGE_SIZE) >= bytes.length) return true;
    }
  }

  #publish({ camera, pose, zoom, focus, spare }: FreedMessage, arrival: number): void {
    const port = (this.#cameras[camera] ??= this.#host.addDevice({
      key: `camera${camera}`,
      name: `FreeD${camera}`,
      tracks: TRACKS,
    }));
    if (!port) return;
    const mask = this.#host.options.ShortEncoders === true ? 0xffff : MAX_ENCODER;
    const counts = [zoom & mask, focus & mask, spare & IRIS_MASK];
    port.values.set(pose);
    this.#mapPose(port.values, CameraAt.xyz, CameraAt.hpb);
    writeLens(
      port.values,
      this.#tables.map((table, index) => curveAt(table, counts[index])),
    );
    port.values.set([...counts, spare], CameraAt.end);
    if (this.#badTable) port.setHealth(this.#badTable);
    port.publish(arrival);
  }
}
