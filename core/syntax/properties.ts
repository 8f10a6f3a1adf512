import { UserError } from '../base/errors.ts';
import { findNamed } from '../base/names.ts';
import { onOff, switched } from './args.ts';

export type PropertyValue = string | number | boolean;

/** A named setting of an item, a manager or an output. The default's type is the type of its value. */
export interface PropertySpec {
  name: string;
  label: string;
  default: PropertyValue;
  help?: string;
  choices?: readonly string[];
  unit?: string;
  min?: number;
  max?: number;
  whole?: boolean;
}

/** Converts what was typed, or throws an error that says what the setting takes. */
export function parseProperty(spec: PropertySpec, typed: string, current = spec.default): PropertyValue {
  const refuse = (expects: string): never => {
    throw new UserError(`${spec.name} must be ${expects}, not ${JSON.stringify(typed.slice(0, 60))}.`);
  };
  if (typeof spec.default === 'boolean') {
    return switched(onOff.schema.safeParse(typed).data ?? refuse(onOff.expects), current === true);
  }
  if (typeof spec.default === 'string')
    return spec.choices ? findNamed(spec.name, typed.trim(), spec.choices, String) : typed;
  const { min = -1e9, max = 1e9, whole } = spec;
  const value = typed.trim() === '' ? NaN : Number(typed);
  const fits = value >= min && value <= max && (!whole || Number.isInteger(value));
  return fits ? value : refuse(`a ${whole ? 'whole ' : ''}number from ${min} to ${max}`);
}

/** Stored values over the defaults. One of the wrong type counts as absent. */
export function withDefaults(
  specs: readonly PropertySpec[],
  stored: Record<string, PropertyValue>,
): Record<string, PropertyValue> {
  return Object.fromEntries(
    specs.map(({ name, default: usual }) => [name, typeof stored[name] === typeof usual ? stored[name] : usual]),
  );
}
