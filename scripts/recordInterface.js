// Adds what is new in the public interface to tests/released/record. It never removes or rewrites a line.
import { describeInterface } from '../tests/released/describe/interface.ts';
import { extendRecord, RECORD } from '../tests/released/record.ts';

const { broken, added } = extendRecord(RECORD, await describeInterface());
if (broken.length > 0) {
  console.error(['Nothing was recorded, because released programs rely on these:', ...broken].join('\n  '));
  process.exitCode = 1;
} else {
  console.log([`Added ${added.length} to the record.`, ...added].join('\n  '));
}
