/** node-hid gives no report descriptors, so they come from the system. Windows does not keep them. */
import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';

export async function systemDescriptor(path: string): Promise<Uint8Array | undefined> {
  if (process.platform === 'linux') return sysfsDescriptor(path);
  if (process.platform !== 'darwin') return undefined;
  const args = ['-r', '-c', 'IOHIDDevice', '-l', '-w', '0'];
  return promisify(execFile)('/usr/sbin/ioreg', args, { timeout: 5000, maxBuffer: 2 ** 26 }).then(
    ({ stdout }) => ioregDescriptor(path, stdout),
    () => undefined,
  );
}

export function sysfsDescriptor(path: string, root = '/sys/class/hidraw'): Promise<Uint8Array | undefined> {
  return readFile(join(root, basename(path), 'device', 'report_descriptor')).then(
    (bytes) => (bytes.length > 0 ? new Uint8Array(bytes) : undefined),
    () => undefined,
  );
}

/** The path is `DevSrvsID:` and the registry entry's id in decimal. `ioreg` prints the id in hexadecimal. */
export function ioregDescriptor(path: string, listing: string): Uint8Array | undefined {
  const id = /^DevSrvsID:(\d+)$/.exec(path)?.[1];
  if (!id) return undefined;
  const mark = `, id 0x${BigInt(id).toString(16)},`;
  const entry = listing.split('+-o ').find((text) => text.split('\n', 1)[0].includes(mark));
  const hex = /"ReportDescriptor" = <([0-9a-f]+)>/i.exec(entry ?? '')?.[1];
  return hex ? new Uint8Array(Buffer.from(hex, 'hex')) : undefined;
}
