export type Matching = 'wordStart' | 'anywhere';

export interface Filterable {
  label: string;
  category: string;
}

/** Lower case, with a space before each word, also within `HandleXYZ` and `Gem0`. */
function spaced(text: string): string {
  return ` ${text.replace(/(?<=\p{Ll})(?=[\p{Lu}\d])/gu, ' ').replace(/[-_:(/]/g, ' ')} ${text}`.toLowerCase();
}

/** The entries that hold every typed word, grouped by category. The best match leads its group, and that group leads. */
export function filterEntries<T extends Filterable>(entries: readonly T[], typed: string, matching: Matching): T[] {
  const words = typed.toLowerCase().split(/\s+/).filter(Boolean);
  const holds = (text: string): boolean =>
    words.every((word) => spaced(text).includes(matching === 'anywhere' ? word : ` ${word}`));
  const rank = ({ label }: T): number => {
    const [lower, whole] = [label.toLowerCase(), words.join(' ')];
    return [lower === whole, lower.startsWith(whole), holds(label), true].indexOf(true);
  };
  const found = entries.filter(({ label, category }) => holds(`${label} ${category}`));
  found.sort((a, b) => rank(a) - rank(b));
  return [...Map.groupBy(found, (entry) => entry.category).values()].flat();
}
