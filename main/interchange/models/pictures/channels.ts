/** Arithmetic on single channels of pictures. */
import type { MeshTexture } from '../../kit/model.ts';
import type { Pixels } from './pixels.ts';

/** One byte for each pixel. */
export type Plane = Pixels;

export const CHANNELS = ['r', 'g', 'b', 'a'] as const;

/** The height from black to white in a bump map, as a share of the picture's side. */
const RELIEF = 0.005;
/** The share of pixels in a cut-out that may be grey, as its edges are. */
const SOFT_EDGES = 0.1;

/** With no channel named, it is the brightness. */
export function planeOf(pixels: Pixels, { channel, inverted }: Pick<MeshTexture, 'channel' | 'inverted'>): Plane {
  const { width, height, data: from } = pixels;
  const data = new Uint8Array(width * height);
  const offset = channel ? CHANNELS.indexOf(channel) : -1;
  for (let pixel = 0, at = 0; pixel < data.length; pixel++, at += 4) {
    const value = offset < 0 ? (54 * from[at] + 183 * from[at + 1] + 19 * from[at + 2]) >> 8 : from[at + offset];
    data[pixel] = inverted ? 255 - value : value;
  }
  return { width, height, data };
}

/** Whether a picture has this in a channel already, but for a JPEG's noise. */
export function holds({ data }: Pixels, channel: number, plane: Plane): boolean {
  for (let pixel = 0; pixel < plane.data.length; pixel++)
    if (Math.abs(data[4 * pixel + channel] - plane.data[pixel]) > 2) return false;
  return true;
}

function resized(plane: Plane, width: number, height: number): Uint8Array {
  if (plane.width === width && plane.height === height) return plane.data;
  const taps = (length: number, from: number): [number, number, number][] =>
    Array.from({ length }, (_, at) => {
      const place = Math.max(0, ((at + 0.5) * from) / length - 0.5);
      return [Math.floor(place), Math.min(from - 1, Math.floor(place) + 1), place % 1];
    });
  const [data, columns] = [new Uint8Array(width * height), taps(width, plane.width)];
  const along = (row: number, x: number): number =>
    plane.data[row * plane.width + columns[x][0]] * (1 - columns[x][2]) +
    plane.data[row * plane.width + columns[x][1]] * columns[x][2];
  taps(height, plane.height).forEach(([above, below, share], y) => {
    for (let x = 0; x < width; x++) data[y * width + x] = along(above, x) * (1 - share) + along(below, x) * share + 0.5;
  });
  return data;
}

/** A picture of the size of the largest plane. A channel without one is white. */
export function interleaved(planes: (Plane | undefined)[]): Pixels {
  const { width, height } = planes
    .filter((plane) => plane !== undefined)
    .reduce((largest, plane) => (plane.data.length > largest.data.length ? plane : largest));
  const data = new Uint8Array(4 * width * height).fill(255);
  planes.forEach((plane, channel) => {
    const values = plane ? resized(plane, width, height) : [];
    for (let pixel = 0; pixel < values.length; pixel++) data[4 * pixel + channel] = values[pixel];
  });
  return { width, height, data };
}

export type Coverage = 'OPAQUE' | 'MASK' | 'BLEND';

export function coverageOf({ data }: Plane): Coverage {
  let [solid, clear] = [0, 0];
  for (let pixel = 0; pixel < data.length; pixel++) {
    if (data[pixel] >= 224) solid++;
    else if (data[pixel] < 32) clear++;
  }
  if (clear > 0 && data.length - solid - clear <= SOFT_EDGES * data.length) return 'MASK';
  return data.every((value) => value >= 254) ? 'OPAQUE' : 'BLEND';
}

/** Many programs write a normal map where the format has a bump map. It is known by its pale blue. */
export function isNormalMap({ data }: Pixels): boolean {
  const sums = [0, 0, 0, 0];
  for (let at = 0; at < data.length; at++) sums[at & 3] += data[at];
  const [red, green, blue] = sums.map((sum) => (4 * sum) / data.length);
  return Math.abs(red - 128) < 24 && Math.abs(green - 128) < 24 && blue > 200;
}

/** The normals of a map of heights, with green up the picture as glTF has it. */
export function normalsOf({ width, height, data: heights }: Plane, wrap: MeshTexture['wrap']): Pixels {
  const [across, down] = [width, height].map((length, axis) => {
    const repeats = (wrap?.[axis] ?? 'repeat') === 'repeat';
    return (at: number): number => (repeats ? (at + length) % length : Math.min(length - 1, Math.max(0, at)));
  });
  const data = new Uint8Array(4 * width * height).fill(255);
  const gain = RELIEF / 255 / 2;
  for (let y = 0, at = 0; y < height; y++) {
    const [above, row, below] = [down(y - 1) * width, y * width, down(y + 1) * width];
    for (let x = 0; x < width; x++, at += 4) {
      const right = (heights[row + across(x - 1)] - heights[row + across(x + 1)]) * width * gain;
      const up = (heights[below + x] - heights[above + x]) * height * gain;
      const scale = 127.5 / Math.sqrt(right * right + up * up + 1);
      data[at] = 128 + right * scale;
      data[at + 1] = 128 + up * scale;
      data[at + 2] = 128 + scale;
    }
  }
  return { width, height, data };
}
