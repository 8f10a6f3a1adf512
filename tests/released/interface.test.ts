import { beforeAll, expect, test } from 'vitest';
import { describeInterface } from './describe/interface.ts';
import { checkRecord, RECORD } from './record.ts';

let outcome;
beforeAll(async () => {
  outcome = checkRecord(RECORD, await describeInterface());
});

test('all that was released still works', () => {
  expect(outcome.broken, 'Released programs rely on these. Restore them, and add beside them').toEqual([]);
});

test('all that is new is in the record', () => {
  expect(outcome.added, 'These are not recorded. Run npm run record:interface').toEqual([]);
});
