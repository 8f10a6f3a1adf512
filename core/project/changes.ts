import { changedIds } from './itemTable.ts';
import { collectionSchemas, sectionSchemas, type CollectionName, type Project, type SectionName } from './project.ts';

/** The new state of one section, or of one entry of a collection. The store and the windows both follow these. */
export interface Change {
  part: SectionName | CollectionName;
  /** Empty for a section. */
  id: string;
  /** Null when the entry was removed. */
  value: object | null;
}

export function isSection(part: string): part is SectionName {
  return Object.hasOwn(sectionSchemas, part);
}

/** Compares by identity, which is exact because edits share what they leave alone. */
export function changesBetween(before: Project, after: Project): Change[] {
  const changes: Change[] = [];
  for (const part of Object.keys(sectionSchemas) as SectionName[]) {
    if (before[part] !== after[part]) changes.push({ part, id: '', value: after[part] });
  }
  for (const part of Object.keys(collectionSchemas) as CollectionName[]) {
    const now: Record<string, object | undefined> = after[part];
    for (const id of changedIds(before[part], now)) changes.push({ part, id, value: now[id] ?? null });
  }
  return changes;
}

export function withChanges(project: Project, changes: readonly Change[]): Project {
  const next: Record<string, object | null> = { ...project };
  for (const { part, id, value } of changes) {
    if (isSection(part)) {
      next[part] = value;
      continue;
    }
    if (next[part] === project[part]) next[part] = { ...project[part] };
    const collection = next[part] as Record<string, object>;
    if (value) collection[id] = value;
    else delete collection[id];
  }
  return next as Project;
}
