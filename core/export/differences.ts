/** How a file differs from the takes that it is made of, as data and in words. */

/** Frames of the file, in its own numbering. Both ends are included. */
export type FrameSpan = [first: number, last: number];

export interface TakeDifference {
  trait: string;
  /** Among the trait's takes. */
  number: number;
  /** Of its pass, such as `12 / B / 9.1`. */
  slate: string;
  /** The take's length. */
  seconds: number;
  /** Seconds of the take that lie before the file's first frame, and after its last. */
  cut: { before: number; after: number };
  /** Frames outside the take, which hold its first or last pose. */
  padded: FrameSpan[];
  /** Frames in a marked gap, or blended from a sample in one. */
  gaps: FrameSpan[];
  /** The same for gaps that were filled. */
  filled: FrameSpan[];
  /** Its recording never finished. */
  recovered: boolean;
  /** Nothing drove it, so the file has the item's own values. */
  empty: boolean;
  /** A much fuller take of the same trait and slate, if this one is a stub. */
  fuller: { number: number; slate: string; seconds: number } | null;
}

export interface Differences {
  /** One for each take that bears on the file and is not in it whole and clean. Lists here are complete. */
  differences: TakeDifference[];
  /** The same in sentences. They shorten long lists, and pass over a cut or padding of less than a frame. */
  warnings: string[];
}

/** A note that holds for only some files of a batch names them. */
export function batchNotes(files: readonly { path: string; notes: readonly string[] }[]): string[] {
  const holders = Map.groupBy(
    files.flatMap(({ path, notes }) =>
      [...new Set(notes)].map((note) => ({ note, name: path.replace(/^.*[\\/]/s, '') })),
    ),
    ({ note }) => note,
  );
  return [...holders].map(([note, named]) =>
    named.length === files.length ? note : `${named.map(({ name }) => name).join(', ')}: ${note}`,
  );
}

export function batchWarnings(files: readonly { path: string; warnings: readonly string[] }[]): string[] {
  return batchNotes(files.map(({ path, warnings }) => ({ path, notes: warnings })));
}
