const BLOCK_NUMBERS = 4096;

let block = new Float64Array(0);
let used = 0;

/**
 * Zeros that lie beside those asked for last. Small arrays of their own each take a page of memory, and a processor keeps
 * track of too few pages for a thousand traits. The buffer is shared, so it must not be transferred or read whole.
 */
export function pooledNumbers(length: number): Float64Array {
  if (length > BLOCK_NUMBERS / 8) return new Float64Array(length);
  if (used + length > block.length) [block, used] = [new Float64Array(BLOCK_NUMBERS), 0];
  return block.subarray(used, (used += length));
}
