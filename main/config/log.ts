import { renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { destination, pino, type Logger } from 'pino';

const MAX_LOG_BYTES = 4 * 2 ** 20;

/** The log in the settings folder. One that has grown large is kept once, as `backlot.old.log`. */
export function openLog(configFolder: string): { log: Logger; close(): void } {
  const path = join(configFolder, 'backlot.log');
  if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES) {
    renameSync(path, join(configFolder, 'backlot.old.log'));
  }
  const stream = destination({ dest: path, sync: true });
  // A full disk must not take the studio down by way of its log.
  stream.on('error', () => {});
  const log = pino({ base: { pid: process.pid } }, stream);
  return {
    log,
    close() {
      log.level = 'silent';
      stream.end();
    },
  };
}
