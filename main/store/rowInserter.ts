import type { Database, Statement } from 'better-sqlite3';

/** Running a statement costs about as much as storing a small row does, so one stores up to this many. */
export const ROWS_AT_ONCE = 32;

/** Takes the values of rows, one row after another, and gives how many rows went in. `insert` ends with the table. */
export function rowInserter(db: Database, insert: string, columns: string[]): (values: readonly unknown[]) => number {
  const row = `(${columns.map(() => '?').join()})`;
  const byRows: Statement[] = [];
  return (values) => {
    let inserted = 0;
    for (let first = 0; first < values.length; first += ROWS_AT_ONCE * columns.length) {
      const group = values.slice(first, first + ROWS_AT_ONCE * columns.length);
      const rows = group.length / columns.length;
      byRows[rows] ??= db.prepare(`${insert} (${columns.join()}) VALUES ${new Array<string>(rows).fill(row).join()}`);
      inserted += byRows[rows].run(...group).changes;
    }
    return inserted;
  };
}
