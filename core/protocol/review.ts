/**
 * A window `POST`s a review copy here, with the token as a bearer:
 * `?step=begin&path=&first=&last=&replace=` answers with an id, or with 409 if a file exists and `replace` is not `true`;
 * `?step=write&id=&at=` takes a video's bytes at an offset, or the PNG of a frame; `finish` or `cancel` ends it.
 */
export const REVIEW_ROUTE = '/review';
export const MAX_REVIEW_FRAMES = 100_000;
export const MAX_REVIEW_SIDE = 4096;
export const MAX_REVIEW_PART_BYTES = 128 * 2 ** 20;
export const MAX_REVIEW_BYTES = 100 * 2 ** 30;

/** `shot.png` gives `shot.0012.png`. */
export function framePath(path: string, frame: number): string {
  const number = (frame < 0 ? '-' : '') + String(Math.abs(frame)).padStart(4, '0');
  return path.replace(/\.png$/i, (extension) => `.${number}${extension}`);
}

export function rangeProblem(first: number, last: number): string | undefined {
  if (!Number.isSafeInteger(first) || !Number.isSafeInteger(last)) return 'Frames are whole numbers.';
  if (last < first) return 'The last frame is before the first.';
  return last - first < MAX_REVIEW_FRAMES ? undefined : `A review copy holds at most ${MAX_REVIEW_FRAMES} frames.`;
}
