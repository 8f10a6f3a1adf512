import { UserError } from '../../core/base/errors.ts';
import { parseProperty, withDefaults, type PropertySpec, type PropertyValue } from '../../core/syntax/properties.ts';
import { framesPerSecond, parseFrameRate, type FrameRate } from '../../core/time/frameRate.ts';
import { AXIS_OPTIONS } from '../devices/kit/axes.ts';
import type { OutputKind } from './kind.ts';

const MAX_RATE = 240;

const RATE: PropertySpec = {
  name: 'Rate',
  label: 'Rate',
  default: '60',
  unit: 'Hz',
  help: `Samples a second, from 1 to ${MAX_RATE}, such as 25, 59.94 or 24000/1001.`,
};

/** The kind's own options, among those that every output has. */
export function optionsOf(kind: OutputKind): PropertySpec[] {
  return [RATE, ...kind.options, ...AXIS_OPTIONS];
}

export function parseRate(text: string): FrameRate {
  try {
    const rate = parseFrameRate(text);
    if (framesPerSecond(rate) <= MAX_RATE) return rate;
  } catch {
    // Its message names the scene's limit, not this one.
  }
  throw new UserError(`Rate must be from 1 to ${MAX_RATE}, such as 59.94, not ${JSON.stringify(text.slice(0, 60))}.`);
}

export function parseOption(
  kind: OutputKind,
  spec: PropertySpec,
  typed: string,
  current?: PropertyValue,
): PropertyValue {
  const value = parseProperty(spec, typed, current);
  if (spec === RATE) parseRate(typed);
  kind.checkOption?.(spec.name, value);
  return value;
}

/** Throws a `UserError` for a value that was spoilt in the settings file. */
export function checkedOptions(kind: OutputKind, stored: Record<string, PropertyValue>): Record<string, PropertyValue> {
  const specs = optionsOf(kind);
  const values = withDefaults(specs, stored);
  return Object.fromEntries(specs.map((spec) => [spec.name, parseOption(kind, spec, String(values[spec.name]))]));
}
