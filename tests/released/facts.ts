/** A fact is one line, `subject > part > part: claim`. README.md explains the claims. */
const STEP = ' > ';

export const under = (...parts) => parts.join(STEP);
export const parentOf = (subject) => subject.split(STEP).slice(0, -1).join(STEP);

export function fact(subject, claim) {
  if (/: |\n/.test(subject) || claim.includes('\n')) throw new Error(`Cannot record ${subject}: ${claim}`);
  return `${subject}: ${claim}`;
}

export function split(line) {
  const at = line.indexOf(': ');
  if (at < 0) throw new Error(`"${line}" is not a fact.`);
  return { subject: line.slice(0, at), claim: line.slice(at + 2) };
}

/** The bounds are of a number's value, or of the length of text or a list. */
export function accepts(subject, type, min = -Infinity, max = Infinity) {
  const least = type === 'text' || type === 'list' ? 0 : -Infinity;
  const bounded = min > least || max < Infinity;
  return fact(subject, `accepts ${type}${bounded ? ` ${Math.max(min, least)}..${max}` : ''}`);
}

export const acceptsValue = (subject, value) => fact(subject, `accepts ${JSON.stringify(value)}`);

/** Without repeats, each subject before its parts. */
export function sorted(lines) {
  const key = (line) => line.replace(': ', '\0');
  return [...new Set(lines)].sort((a, b) => (key(a) < key(b) ? -1 : 1));
}
