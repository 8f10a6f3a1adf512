import { buttonTrack, type TrackSpec } from '../../../core/devices/tracks.ts';
import type { Mapping } from './options.ts';
import { ANALOG_CENTRE, CONTROL_COUNT, Lens, POSE_FIELDS, Station } from './record.ts';

export function stationTracks({ buttons, analogs }: Mapping): TrackSpec[] {
  return [
    { name: 'XYZ', type: 'vector', min: -3, max: 3, unit: 'm' },
    { name: 'HPB', type: 'rotation', min: -180, max: 180, unit: '°' },
    { name: 'Quality', type: 'scalar', min: 0, max: 1, rest: 0, derived: true },
    ...buttons.map(buttonTrack),
    ...analogs.map(({ name, centred }): TrackSpec => {
      return centred ? { name, type: 'scalar', min: -1, max: 1, rest: 0 } : { name, type: 'scalar', min: 0, max: 1 };
    }),
  ];
}

/** Returns whether the record had a pose. Without one the last pose holds, and the controls still work. */
export function readStation(values: Float64Array, record: Buffer, { analogs, holdWhenLost }: Mapping): boolean {
  const lost = holdWhenLost && record[Station.quality] === 0;
  const tracked = !lost && POSE_FIELDS.every(([field]) => Number.isFinite(record.readFloatLE(field)));
  if (tracked) POSE_FIELDS.forEach(([field, sign], index) => (values[index] = sign * record.readFloatLE(field) || 0));
  let at = POSE_FIELDS.length;
  values[at++] = record[Station.quality] / 255;
  for (let bit = 0; bit < CONTROL_COUNT; bit++) values[at++] = (record[Station.buttons] >> bit) & 1;
  for (let channel = 0; channel < CONTROL_COUNT; channel++) {
    const level = record[Station.analogs + channel];
    const reach = level > ANALOG_CENTRE ? 255 - ANALOG_CENTRE : ANALOG_CENTRE;
    values[at++] = analogs[channel].centred ? (level - ANALOG_CENTRE) / reach : level / 255;
  }
  return tracked;
}

interface LensField {
  track: TrackSpec;
  read(record: Buffer): number;
}

function measure(name: string, field: number, scale: number, max: number, unit?: string): LensField {
  return { track: { name, type: 'scalar', min: 0, max, unit }, read: (record) => scale * record.readFloatLE(field) };
}

function encoder(name: string, field: number): LensField {
  return { track: { name, type: 'scalar', min: 0, max: 65_535 }, read: (record) => record.readInt32LE(field) };
}

const LENS_FIELDS = [
  measure('VerticalFieldOfView', Lens.fieldOfView, 1, 180, '°'),
  measure('Focus', Lens.focus, 0.001, 30, 'm'),
  measure('Aperture', Lens.aperture, 1, 22),
  measure('NodalOffset', Lens.nodalOffset, 0.001, 0.5, 'm'),
  encoder('ZoomEncoder', Lens.zoomEncoder),
  encoder('FocusEncoder', Lens.focusEncoder),
  encoder('ApertureEncoder', Lens.apertureEncoder),
];

export const LENS_TRACKS = LENS_FIELDS.map(({ track }) => track);

/** Trackers leave some fields unfilled; one that is not a number keeps its value. */
export function readLens(values: Float64Array, record: Buffer): void {
  LENS_FIELDS.forEach((field, index) => {
    const value = field.read(record);
    if (Number.isFinite(value)) values[index] = value;
  });
}
