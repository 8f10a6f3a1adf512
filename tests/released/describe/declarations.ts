/** Facts about what is declared as data: arguments, options, nodes and the command line. */
import { accepts, acceptsValue, fact, under } from '../facts.ts';
import { schemaFacts } from './schemas.ts';

const ARITY = { one: 'required', optional: 'optional', rest: 'repeated' };
const exists = (subject) => fact(subject, 'exists');
const defaults = (subject, value) => fact(subject, `defaults to ${JSON.stringify(value)}`);
const choiceFacts = (subject, choices = []) => choices.map((choice) => acceptsValue(subject, choice));

export function commandFacts(name, { args }) {
  return [
    exists(name),
    ...args.flatMap((arg, index) => {
      const place = under(name, `argument ${index + 1}`);
      return [
        fact(place, `${ARITY[arg.arity]} ${arg.name} (${arg.kind})`),
        ...choiceFacts(place, arg.choices),
        ...schemaFacts(place, arg.schema),
      ];
    }),
  ];
}

/** An option of a manager or an output, or a channel or property of an item. */
function propertyFacts(subject, { default: usual, choices, min = -1e9, max = 1e9, whole, unit }) {
  const values = {
    boolean: [accepts(subject, 'boolean')],
    number: [accepts(subject, whole ? 'integer' : 'number', min, max)],
    string: choices ? choiceFacts(subject, choices) : [accepts(subject, 'text')],
  };
  return [...values[typeof usual], defaults(subject, usual), ...(unit ? [fact(subject, `is in ${unit}`)] : [])];
}

export function kindFacts(subject, properties = []) {
  return [exists(subject), ...properties.flatMap((spec) => propertyFacts(under(subject, spec.name), spec))];
}

export function nodeFacts({ type, inputs, outputs, options = [] }) {
  return [
    exists(type),
    ...inputs.flatMap((input) => {
      const subject = under(type, `input ${input.name}`);
      const parts = [input.default ?? 0].flat();
      return [fact(subject, `is ${input.type}`), defaults(subject, new Set(parts).size === 1 ? parts[0] : parts)];
    }),
    ...(typeof outputs === 'function'
      ? [fact(type, 'has outputs that follow its options')]
      : outputs.map((output) => fact(under(type, `output ${output.name}`), `is ${output.type}`))),
    ...options.flatMap(({ name, kind, choices, default: usual = choices?.[0] ?? '' }) => {
      const subject = under(type, `option ${name}`);
      return [fact(subject, `is ${kind}`), defaults(subject, usual), ...choiceFacts(subject, choices)];
    }),
  ];
}

function valueFacts(subject, { argChoices, defaultValue }) {
  return [
    ...(argChoices ? choiceFacts(subject, argChoices) : [accepts(subject, 'text')]),
    ...(defaultValue === undefined ? [] : [defaults(subject, defaultValue)]),
  ];
}

function flagFacts(subject, option) {
  const arity = fact(subject, option.mandatory ? 'required' : 'optional');
  if (!option.required) {
    return [arity, fact(subject, 'stands alone'), ...(option.optional ? valueFacts(subject, option) : [])];
  }
  return [
    arity,
    fact(subject, option.variadic ? 'takes several values' : 'takes a value'),
    ...valueFacts(subject, option),
  ];
}

/** A commander program and its subcommands. */
export function cliFacts(command, subject = command.name()) {
  return [
    exists(subject),
    ...command.registeredArguments.flatMap((argument, index) => {
      const place = under(subject, `argument ${index + 1}`);
      return [
        fact(place, `${argument.required ? 'required' : 'optional'} ${argument.name()}`),
        ...(argument.variadic ? [fact(place, 'takes several values')] : []),
        ...valueFacts(place, argument),
      ];
    }),
    ...[...new Set([...command.options, ...command.createHelp().visibleOptions(command)])].flatMap((option) =>
      [option.short, option.long].filter(Boolean).flatMap((flag) => flagFacts(under(subject, flag), option)),
    ),
    ...command.commands.flatMap((sub) =>
      [sub.name(), ...sub.aliases()].flatMap((name) => cliFacts(sub, `${subject} ${name}`)),
    ),
  ];
}
