import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { decodeChunk, encodeChunk } from '../../../core/take/chunk.ts';
import { Samples } from '../../../core/take/samples.ts';
import { sampleAt, TakeReader } from '../../../core/take/takeReader.ts';
import { closeTo } from '../../support/studio.ts';

function samplesOf(rows) {
  const samples = new Samples(rows[0].length - 1, 1);
  for (const row of rows) samples.push(row[0], row, 1);
  return samples;
}

/** A take of 3t, with a sample a second from 0 to 999 and five to a chunk. `lost` is the start of a damaged chunk. */
function ramp(lost) {
  const samples = samplesOf(Array.from({ length: 1000 }, (_, time) => [time, 3 * time]));
  const chunks = Array.from({ length: 200 }, (_, index) => encodeChunk(1, samples, 5 * index, 5));
  const chunksFrom = vi.fn((_, time, limit) =>
    chunks.filter(({ start }) => start + 5 > Math.min(time, 999) && start !== lost).slice(0, limit),
  );
  const reader = new TakeReader({ chunksFrom }, { recording: 1, start: 0 }, [{ type: 'scalar', offset: 0, width: 1 }]);
  const out = new Float64Array(1);
  return { chunksFrom, at: (time) => (reader.read(out, time), out[0]) };
}

test('a chunk has the documented bytes', () => {
  const { data, ...extent } = encodeChunk(
    9,
    samplesOf([
      [1, 0.5],
      [2, 0.5],
    ]),
  );
  expect(extent).toEqual({ recording: 9, start: 1, end: 2, samples: 2 });
  const fields = ['02000000', '02000000', '0001', '000000000000f03f', '0000000000000040', '000000000000e03f'];
  expect(Buffer.from(data).toString('hex')).toBe(fields.join(''));
  expect(() => decodeChunk(data, new Samples(2))).toThrow('wrong width');
});

test('a smooth column is stored as bends, and the same rows in plain form still read', () => {
  const rows = [0, 5, 7, 12].map((ulps) => [1 + ulps * Number.EPSILON]);
  const { data } = encodeChunk(9, samplesOf(rows));
  const bent = ['04000000', '01000000', '02', '000000000000f03f', '050000000000f03f', 'fd', '03'];
  expect(Buffer.from(data).toString('hex')).toBe(bent.join(''));
  const plain = [...bent.with(2, '00').slice(0, 5), '070000000000f03f', '0c0000000000f03f'];
  for (const fields of [bent, plain]) {
    const decoded = new Samples(0, 4);
    decodeChunk(Buffer.from(fields.join(''), 'hex'), decoded);
    expect([...decoded.rows]).toEqual(rows.flat());
  }
});

test('a bend takes the fewest bytes that hold it, and every bit comes back', () => {
  for (let size = 1; size <= 8; size++) {
    const limit = 1n << BigInt(8 * size - 1);
    for (const [bend, bytes] of [
      [limit - 1n, size],
      [-limit, size],
      [limit, size + 1],
      [-limit - 1n, size + 1],
    ]) {
      const samples = new Samples(0, 3);
      samples.bits.set([-1n, 0xffffffffn, 0x1ffffffffn + bend]);
      samples.count = 3;
      const { data } = encodeChunk(1, samples);
      expect(data.length).toBe(9 + 16 + Math.min(8, bytes));
      const decoded = new Samples(0, 3);
      decodeChunk(data, decoded);
      expect(decoded.bits).toEqual(samples.bits);
    }
  }
});

test('chunks that are made one after another, small or large, leave each other whole', () => {
  const all = samplesOf(Array.from({ length: 12_000 }, (_, row) => [row / 240, Math.sin(row / 50), Math.tan(row)]));
  const cuts = [0, 1, 3, 6, 5000, ...Array.from({ length: 350 }, (_, index) => 5020 + 20 * index)];
  const chunks = cuts.slice(1).map((end, index) => encodeChunk(1, all, cuts[index], end - cuts[index]));
  const decoded = new Samples(2);
  for (const { data } of chunks) decodeChunk(data, decoded);
  const bytes = ({ rows }) => Buffer.from(rows.buffer, 0, 12_000 * 3 * 8);
  expect(bytes(decoded).equals(bytes(all))).toBe(true);
});

test('chunks keep every bit', () => {
  const row = fc.tuple(fc.double(), fc.constantFrom(0, -0), fc.constant(7), fc.double());
  fc.assert(
    fc.property(fc.array(row, { minLength: 1 }), (rows) => {
      const decoded = new Samples(3, 1);
      decodeChunk(encodeChunk(1, samplesOf(rows)).data, decoded);
      expect([...decoded.rows.subarray(0, 4 * decoded.count)]).toEqual(rows.flat());
    }),
  );
});

test('reading in any order blends across chunks and windows, and holds at both ends', () => {
  const { at } = ramp();
  fc.assert(
    fc.property(fc.integer({ min: -200, max: 4200 }), (quarter) => {
      expect(at(quarter / 4)).toBeCloseTo(3 * Math.min(999, Math.max(0, quarter / 4)), 9);
    }),
  );
});

test('playing on reads further and further ahead, and a jump reads little', () => {
  const { at, chunksFrom } = ramp();
  for (let time = -50; time < 1050; time += 0.5) at(time);
  for (const time of [100, 700, 300]) at(time);
  expect(chunksFrom.mock.calls.map(([, , limit]) => limit)).toEqual([2, 8, 32, 32, 32, 32, 32, 32, 32, 2, 2, 2]);
});

test.each([500, 995])('landing on a damaged chunk at %i s costs no other part of the take', (lost) => {
  const { at } = ramp(lost);
  at(lost + 1);
  expect(at(100)).toBe(300);
});

test('a heading blends through 180°, not back through 0°', () => {
  const out = new Float64Array(3);
  const samples = samplesOf([
    [0, 170, 0, 0],
    [1, -170, 0, 0],
  ]);
  sampleAt(out, samples, [{ type: 'rotation', offset: 0, width: 3 }], 0.75);
  expect([...out]).toEqual(closeTo([185, 0, 0]));
});
