import { buttonTrack, type TrackSpec } from '../../../core/devices/tracks.ts';
import { framesPerSecond } from '../../../core/time/frameRate.ts';
import { canDrop, countOf, TIMECODE_TRACKS } from '../../../core/time/timecode.ts';
import type { PoseMapper } from '../kit/axes.ts';
import { CAMERA_TRACKS, CameraAt, writeLens } from '../kit/cameraTracks.ts';
import type { DevicePort } from '../kit/driver.ts';
import { poseOfChain, type Sample } from './sample.ts';

export const TRACKS: readonly TrackSpec[] = [
  ...CAMERA_TRACKS,
  ...['SensorWidth', 'SensorHeight'].map((name): TrackSpec => ({ name, type: 'scalar', min: 0, max: 70, unit: 'mm' })),
  ...['Zoom', 'Focus', 'Iris'].map((ring): TrackSpec => ({ name: `${ring}Encoder`, type: 'scalar', min: 0, max: 1 })),
  buttonTrack('Recording'),
  ...TIMECODE_TRACKS,
];
const TIMECODE_AT = CameraAt.end + 6;

/** A sample numbered further back than this is from a sender that has started again. */
const MOST_OVERTAKEN = 8;
const LONGEST_GAP = 1000;

/** One numbered stream. What a sample leaves out keeps its last value. */
export class Source {
  readonly #port: DevicePort;
  readonly #mapPose: PoseMapper;
  readonly #details: Record<string, string> = {};
  #last: { id: string | undefined; number: number } | undefined;
  #hasPinhole = false;

  constructor(port: DevicePort, mapPose: PoseMapper) {
    this.#port = port;
    this.#mapPose = mapPose;
  }

  /** Gives the counter of what was wrong with it, if anything. */
  read(sample: Sample, arrival: number): string | undefined {
    if (this.#isLate(sample)) return 'late';
    const { transforms, timing } = sample;
    const { values } = this.#port;
    const pose = transforms?.length ? poseOfChain(transforms) : undefined;
    if (pose) {
      values.set(pose);
      this.#mapPose(values, CameraAt.xyz, CameraAt.hpb);
    }
    this.#readCamera(sample);
    this.#readTimecode(sample);
    this.#readDetails(sample);
    const stamp = timing?.sampleTimestamp;
    this.#port.publish(arrival, stamp && stamp.seconds + stamp.nanoseconds / 1e9);
    return !pose && transforms !== undefined ? 'bad transforms' : undefined;
  }

  restart(): void {
    this.#last = undefined;
  }

  #isLate({ sourceId: id, timing }: Sample): boolean {
    const number = timing?.sequenceNumber;
    if (number === undefined) return false;
    const step = this.#last && this.#last.id === id ? number - this.#last.number : 1;
    if (step < 0 && step >= -MOST_OVERTAKEN) return true;
    if (step > 1 && step <= LONGEST_GAP) this.#port.countLost(step - 1);
    this.#last = { id, number };
    return false;
  }

  #readCamera({ lens, tracker, static: fixed }: Sample): void {
    const { values } = this.#port;
    this.#hasPinhole ||= lens?.pinholeFocalLength !== undefined;
    const focalLength = this.#hasPinhole ? lens?.pinholeFocalLength : fixed?.lens?.nominalFocalLength;
    writeLens(values, [focalLength, lens?.focusDistance, lens?.fStop ?? lens?.tStop]);
    const { width, height } = fixed?.camera?.activeSensorPhysicalDimensions ?? {};
    const { zoom, focus, iris } = lens?.encoders ?? {};
    [width, height, zoom, focus, iris, tracker?.recording].forEach((value, index) => {
      if (value !== undefined) values[CameraAt.end + index] = Number(value);
    });
  }

  #readTimecode({ timing }: Sample): void {
    const timecode = timing?.timecode;
    if (!timecode) return void (this.#port.values[TIMECODE_AT + 1] = 0);
    const rate = { numerator: timecode.frameRate.num, denominator: timecode.frameRate.denom };
    const drop = timecode.dropFrame === true && canDrop(rate);
    this.#port.values.set([countOf(timecode, rate, drop), framesPerSecond(rate), Number(drop)], TIMECODE_AT);
  }

  #readDetails({ tracker, static: fixed }: Sample): void {
    const product = [fixed?.tracker?.make, fixed?.tracker?.model].filter(Boolean).join(' ');
    for (const [label, text] of Object.entries({ Tracker: product, Status: tracker?.status, Slate: tracker?.slate })) {
      if (!text || text === this.#details[label]) continue;
      this.#details[label] = text;
      this.#port.setDetails({ ...this.#details });
    }
  }
}
