/** Builds the samples that Backlot sends. */
import { randomUUID } from 'node:crypto';
import { framesPerSecond, type FrameRate } from '../../../core/time/frameRate.ts';
import { fieldsOf, type Timecode } from '../../../core/time/timecode.ts';

/** The protocol's clock is atomic time, which is this many seconds ahead of UTC. */
const LEAP_SECONDS = 37;
const MAX_TIMECODE_RATE = 120;

export interface Shot {
  sourceId: string;
  sourceNumber: number;
  /** Counts the source's samples. */
  sequence: number;
  label: string;
  /** `XYZ` then `HPB`, in the stage's axes. */
  pose: readonly number[];
  lens?: { focalLength: number; focusDistance: number; fStop: number; sensorWidth: number; sensorHeight: number };
  /** Seconds since 1970. */
  date: number;
  rate: FrameRate;
  timecode: Timecode | null;
  recording: boolean;
}

export function newId(): string {
  return `urn:uuid:${randomUUID()}`;
}

function fraction({ numerator, denominator }: FrameRate): { num: number; denom: number } {
  return { num: numerator, denom: denominator };
}

/** The schema has no place for zero or less. */
function positives(values: Record<string, number>): Record<string, number> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value > 0 && value < Infinity));
}

export function describeShot({ pose, lens, date, timecode, label, ...shot }: Shot): object {
  const [x, up, forward, heading, pitch, bank] = pose;
  const sensor = lens && { width: Math.abs(lens.sensorWidth), height: Math.abs(lens.sensorHeight) };
  return {
    protocol: { name: 'OpenTrackIO', version: [1, 0, 1] },
    sampleId: newId(),
    sourceId: shot.sourceId,
    sourceNumber: shot.sourceNumber,
    static: {
      tracker: { make: 'Backlot' },
      camera: { label, ...(sensor && { activeSensorPhysicalDimensions: sensor }) },
    },
    tracker: { recording: shot.recording },
    timing: {
      mode: 'internal',
      sampleRate: fraction(shot.rate),
      sampleTimestamp: { seconds: Math.floor(date) + LEAP_SECONDS, nanoseconds: Math.floor((date % 1) * 1e9) },
      sequenceNumber: shot.sequence >>> 0,
      ...(timecode &&
        framesPerSecond(timecode.rate) <= MAX_TIMECODE_RATE && {
          timecode: { ...fieldsOf(timecode), frameRate: fraction(timecode.rate), dropFrame: timecode.drop },
        }),
    },
    ...(lens && {
      lens: positives({ pinholeFocalLength: lens.focalLength, focusDistance: lens.focusDistance, fStop: lens.fStop }),
    }),
    transforms: [
      {
        id: label,
        translation: { x, y: forward, z: up },
        rotation: { pan: 0 - heading, tilt: 0 - pitch, roll: 0 - bank },
      },
    ],
  };
}
