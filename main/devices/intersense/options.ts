/** Which bit or channel each control of a VCam drives is not published, so the user names them. */
import { UserError } from '../../../core/base/errors.ts';
import { sameName, uniqueName } from '../../../core/base/names.ts';
import type { PropertySpec, PropertyValue } from '../../../core/syntax/properties.ts';
import { CONTROL_COUNT } from './record.ts';

const FIXED_TRACKS = ['XYZ', 'HPB', 'Quality'];
const MAX_NAME_LENGTH = 40;

export const OPTIONS: readonly PropertySpec[] = [
  {
    name: 'Buttons',
    label: 'Button names',
    default: 'Button1, Button2, Button3, Button4, StickPress, Trigger',
    help: 'Track names for buttons 1 to 8, in order, with commas between. The usual ones are the wand’s.',
  },
  {
    name: 'Analogs',
    label: 'Analog names',
    default: 'StickX, StickY',
    help: 'Track names for analog channels 1 to 8, in order, with commas between.',
  },
  {
    name: 'Centred',
    label: 'Centred channels',
    default: '1, 2',
    help: 'The analog channels that spring to the middle. They run from -1 to 1, the others from 0 to 1.',
  },
  {
    name: 'HoldWhenLost',
    label: 'Hold the pose at quality 0',
    default: true,
    help: 'Quality 0 means that tracking is lost. Turn this off for firmware before 4.13, which sends no quality.',
  },
];

export interface Mapping {
  buttons: string[];
  analogs: { name: string; centred: boolean }[];
  holdWhenLost: boolean;
}

function entries(value: PropertyValue): string[] {
  return String(value)
    .split(',')
    .map((entry) => entry.trim());
}

function channels(value: PropertyValue): number[] {
  return (String(value).match(/[^\s,]+/g) ?? []).map(Number);
}

export function checkOption(name: string, value: PropertyValue): void {
  if (name === 'Centred' && !channels(value).every((n) => Number.isInteger(n) && n >= 1 && n <= CONTROL_COUNT)) {
    throw new UserError(`Centred lists channels from 1 to ${CONTROL_COUNT}, such as "1, 2".`);
  }
  if (name !== 'Buttons' && name !== 'Analogs') return;
  const names = entries(value);
  if (names.slice(CONTROL_COUNT).some(Boolean)) throw new UserError(`${name} takes at most ${CONTROL_COUNT} names.`);
  const taken = [...FIXED_TRACKS];
  for (const track of names.filter(Boolean)) {
    if (track.length > MAX_NAME_LENGTH)
      throw new UserError(`A track's name has at most ${MAX_NAME_LENGTH} characters.`);
    if (taken.some((other) => sameName(other, track))) throw new UserError(`Two tracks would be named "${track}".`);
    taken.push(track);
  }
}

/** A control left unnamed is numbered, and so is an analog channel that has a button's name. */
export function readMapping(options: Readonly<Record<string, PropertyValue>>): Mapping {
  const taken = [...FIXED_TRACKS];
  const names = (value: PropertyValue, stem: string): string[] =>
    Array.from({ length: CONTROL_COUNT }, (_, index) => {
      const name = uniqueName(entries(value)[index] || `${stem}${index + 1}`, taken);
      taken.push(name);
      return name;
    });
  const centred = channels(options.Centred);
  return {
    buttons: names(options.Buttons, 'Button'),
    analogs: names(options.Analogs, 'Analog').map((name, index) => ({ name, centred: centred.includes(index + 1) })),
    holdWhenLost: options.HoldWhenLost === true,
  };
}
