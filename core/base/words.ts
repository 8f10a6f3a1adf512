/** `a`, `a and b`, `a, b and c`. Beyond `most`, the rest are counted. */
export function listed(parts: readonly string[], most = 6): string {
  const shown = parts.length > most ? [...parts.slice(0, most - 1), `${parts.length - most + 1} more`] : parts;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

/** Such as `0.8 s`. A short time keeps two digits, so that it never reads as none. */
export function inSeconds(seconds: number): string {
  return `${Number(seconds < 0.1 ? seconds.toPrecision(2) : seconds.toFixed(2))} s`;
}
