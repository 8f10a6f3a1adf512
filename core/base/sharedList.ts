const MAX_LISTS = 4096;
const MAX_LENGTH = 1000;

const serials = new WeakMap<object, number>();
let lastSerial = 0;

function keyOf(member: number | object | undefined): string {
  if (typeof member !== 'object') return Object.is(member, -0) ? '-0' : String(member);
  if (!serials.has(member)) serials.set(member, ++lastSerial);
  return `#${serials.get(member)}`;
}

/**
 * Gives lists of the same members one copy, which nobody may change. With hundreds of like traits it is reaching their
 * memory that takes the time, and not the sums.
 */
export function listSharer<List extends ArrayLike<number | object | undefined>>(): (list: List) => List {
  const known = new Map<string, List>();
  return (list) => {
    if (list.length > MAX_LENGTH) return list;
    const key = Array.from(list, keyOf).join();
    if (known.size >= MAX_LISTS) known.clear();
    if (!known.has(key)) known.set(key, list);
    return known.get(key) as List;
  };
}
