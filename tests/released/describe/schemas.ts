/** Facts about what a zod schema accepts. Refinements are code, and are not seen. */
import { accepts, acceptsValue, fact, under } from '../facts.ts';

const untaught = (subject, what) => new Error(`${subject} uses zod's ${what}, which schemaFacts must be taught.`);

/** A string, number or array with its checks. */
function checkedFacts(subject, type, schema) {
  const checks = [schema.def, ...(schema.def.checks ?? []).map(({ _zod }) => _zod.def)].filter(({ check }) => check);
  const bound = ({ value, inclusive }, inward) => {
    const step = type === 'integer' ? 1 : Math.abs(value) * Number.EPSILON || Number.MIN_VALUE;
    return inclusive ? value : value + inward * step;
  };
  const [lows, highs, patterns] = [[], [], []];
  for (const check of checks) {
    if (check.check === 'greater_than') lows.push(bound(check, 1));
    else if (check.check === 'less_than') highs.push(bound(check, -1));
    else if (/length/.test(check.check)) {
      lows.push(check.minimum ?? check.length ?? 0);
      highs.push(check.maximum ?? check.length ?? Infinity);
    } else if (check.pattern) patterns.push(check.pattern);
    else if (!['custom', 'overwrite', 'number_format'].includes(check.check)) throw untaught(subject, check.check);
  }
  const matching = patterns.length > 0 ? ` matching ${patterns.join(' and ')}` : '';
  return [accepts(subject, type + matching, Math.max(...lows), Math.min(...highs))];
}

/** `above` holds the schemas being described, since one may contain itself. */
export function schemaFacts(subject, schema, above = []) {
  if (above.includes(schema)) return [fact(subject, 'is recursive')];
  const { def } = schema;
  const same = (inner) => schemaFacts(subject, inner, [...above, schema]);
  const part = (name, inner) => schemaFacts(under(subject, name), inner, [...above, schema]);
  switch (def.type) {
    case 'string':
      return checkedFacts(subject, 'text', schema);
    case 'number':
      return checkedFacts(subject, schema.isInt ? 'integer' : 'number', schema);
    case 'boolean':
    case 'null':
      return [accepts(subject, def.type)];
    case 'any':
    case 'unknown':
      return [accepts(subject, 'anything')];
    case 'enum':
    case 'literal':
      return [...schema._zod.values].map((value) => acceptsValue(subject, value));
    case 'array':
      return [...checkedFacts(subject, 'list', schema), ...part('[]', def.element)];
    case 'tuple':
      return [
        accepts(subject, 'list', def.items.length, def.items.length),
        ...def.items.flatMap((item, index) => part(def.items.every((i) => i === item) ? '[]' : `[${index}]`, item)),
      ];
    case 'record':
      return [accepts(subject, 'object'), ...part('[key]', def.valueType)];
    case 'object':
      return [
        accepts(subject, 'object'),
        ...(def.catchall?.type === 'never' ? [] : [accepts(subject, 'unknown fields')]),
        ...Object.entries(def.shape).flatMap(([name, field]) => [
          fact(under(subject, name), field.safeParse(undefined).success ? 'optional' : 'required'),
          ...part(name, field),
        ]),
      ];
    case 'union':
      return def.options.flatMap(same);
    case 'nullable':
      return [accepts(subject, 'null'), ...same(def.innerType)];
    case 'optional':
    case 'default':
    case 'prefault':
    case 'readonly':
      return same(def.innerType);
    case 'lazy':
      return same(schema.unwrap());
    // The side that holds the checks.
    case 'pipe':
      return same(def.out.type === 'transform' ? def.in : def.out);
    // A choice, whose argument lists the values.
    case 'custom':
      return [];
    default:
      throw untaught(subject, def.type);
  }
}
