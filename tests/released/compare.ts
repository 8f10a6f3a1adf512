/** Decides whether a program that relies on the recorded facts still works under the present ones. */
import { parentOf, split } from './facts.ts';

/** Each allows every call that those before it do. */
const ARITIES = ['required', 'optional', 'repeated'];

/** What an `accepts` claim admits. A single value is a range of one that nothing else fits into. */
function admitted(text) {
  if (/^"|^-?\d/.test(text)) {
    const value = JSON.parse(text);
    const size = value.length ?? value;
    const type = typeof value === 'string' ? 'text' : Number.isInteger(value) ? 'integer' : 'number';
    return { type, min: size, max: size, partial: true };
  }
  if (text === 'true' || text === 'false') return { type: 'boolean', min: -Infinity, max: Infinity, partial: true };
  const [, type, min = -Infinity, max = Infinity] = /^(.+?)(?: (\S+)\.\.(\S+))?$/.exec(text);
  return { type, min: Number(min), max: Number(max), partial: false };
}

function admitsAll(now, then) {
  const [wide, narrow] = [admitted(now), admitted(then)];
  const fits = [narrow.type, narrow.type.replace(/^integer$/, 'number').replace(/ matching .*/, '')].includes(
    wide.type,
  );
  return now === 'anything' || (fits && !wide.partial && wide.min <= narrow.min && wide.max >= narrow.max);
}

function givesNoOther(now, then) {
  if (then === 'nothing') return true;
  if (then === 'anything') return now !== 'nothing';
  const known = then.split(' | ');
  return now
    .split(' | ')
    .every((type) => known.includes(type) || known.includes(type.replace(/^list of \d+$/, 'list')));
}

function words(claim) {
  const [verb, ...rest] = claim.split(' ');
  return [verb, rest.join(' ')];
}

/** `claims` are the present ones about the same subject. */
function holds(claim, claims) {
  if (claims.includes(claim)) return true;
  const [verb, then] = words(claim);
  const present = claims.map(words);
  const some = (wanted, test) => present.some(([other, now]) => other === wanted && test(now, then));
  if (verb === 'accepts') return some(verb, admitsAll);
  if (verb === 'gives') return some(verb, givesNoOther);
  // A list of the values given may be opened up to any value of their type.
  if (verb === 'may') return some('gives', () => true) && !some('may', () => true);
  if (!ARITIES.includes(verb)) return false;
  return ARITIES.slice(ARITIES.indexOf(verb)).some((arity) => some(arity, (now) => now === then));
}

function claimsBySubject(lines) {
  const groups = Map.groupBy(lines.map(split), ({ subject }) => subject);
  return (subject) => groups.get(subject)?.map(({ claim }) => claim) ?? [];
}

/** `broken` says what no longer works. `added` is the present facts that the record lacks. */
export function compare(recorded, present) {
  const [then, now] = [claimsBySubject(recorded), claimsBySubject(present)];
  const known = new Set(recorded);
  const added = present.filter((line) => !known.has(line));

  const lost = recorded.flatMap((line) => {
    const { subject, claim } = split(line);
    if (holds(claim, now(subject))) return [];
    return `${line} (now ${now(subject).join('; ') || 'gone'})`;
  });
  const demanded = added.flatMap((line) => {
    const { subject, claim } = split(line);
    if (words(claim)[0] !== 'required' || then(subject).length > 0) return [];
    const parent = parentOf(subject);
    const isNewForm = now(parent).includes('accepts object') && !then(parent).includes('accepts object');
    return then(parent).length === 0 || isNewForm ? [] : `${line} (new, and released programs do not supply it)`;
  });
  return { broken: [...lost, ...demanded], added };
}
