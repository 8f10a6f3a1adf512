export interface Selection {
  ids: string[];
  /** Where a Shift-click's range starts. */
  anchor: string | null;
}

export const NO_SELECTION: Selection = { ids: [], anchor: null };

export type Modifiers = Pick<MouseEvent, 'ctrlKey' | 'metaKey' | 'shiftKey'>;

/** The selection after a click on a row. `rows` are the ids on show, from the top. */
export function clicked({ ids, anchor }: Selection, rows: string[], id: string, keys: Modifiers): Selection {
  const adding = keys.ctrlKey || keys.metaKey;
  if (keys.shiftKey && anchor !== null && rows.includes(anchor)) {
    const ends = [rows.indexOf(anchor), rows.indexOf(id)];
    const range = rows.slice(Math.min(...ends), Math.max(...ends) + 1);
    return { ids: adding ? [...new Set([...ids, ...range])] : range, anchor };
  }
  return { ids: adding ? toggled(ids, id) : [id], anchor: id };
}

export function toggled<T>(list: T[], entry: T): T[] {
  return list.includes(entry) ? list.filter((other) => other !== entry) : [...list, entry];
}
