import { expect, test } from 'vitest';
import { conclude, describeMachine, row } from '../../bench/support/report.js';

const run = (withheld, error?) => ({
  machine: { ...describeMachine(), withheld },
  benchmarks: [{ name: 'seeking', rows: [row('Seeking', 'ms', 2)], error }],
});

test('Markdown is refused when the host withheld over 5%, and the plain results are shown', () => {
  expect(conclude(run(6), { markdown: true })).toEqual({
    output: expect.stringMatching(/^Seeking +2 ms$/m),
    complaint: expect.stringMatching(/--markdown is refused.* withheld 6% .* allow 5%/),
    code: 1,
  });
});

test.each([5, 0, null])('Markdown is printed when the share withheld is %s', (withheld) => {
  expect(conclude(run(withheld), { markdown: true })).toEqual({
    output: expect.stringContaining('| Seeking | 2 ms |'),
    code: 0,
  });
});

test.each([{}, { json: true }])('a busy host does not fail a run with %j', (flags) => {
  expect(conclude(run(40), flags)).toEqual({ output: expect.stringContaining('Seeking'), code: 0 });
});

test('a failed benchmark fails the run', () => {
  expect(conclude(run(0, 'A sample was lost.'), { markdown: true }).code).toBe(1);
});
