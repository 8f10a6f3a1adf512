import { codeOf, messageOf } from '../../core/base/errors.ts';
import { createProgram } from './program.ts';

// A reader that has gone, as with `| head`, is no reason to fail, least of all for an engine that is recording.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') throw error;
  });
}

try {
  await createProgram().parseAsync();
} catch (error) {
  console.error(`backlot: ${messageOf(error).replace(/\s*\n\s*/g, ' ')}`);
  process.exitCode = 1;
}
