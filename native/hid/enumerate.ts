import type { Device } from 'node-hid';
import { topLevelUsages } from './descriptor.ts';
import type { HidInterface } from './port.ts';

/** Undefined where the system does not give it. Never rejects. */
export type DescriptorSource = (path: string) => Promise<Uint8Array | undefined>;

/** Turns node-hid's entries, one for each usage, into one for each path, with its report descriptor. */
export class InterfaceLister {
  readonly #descriptorOf: DescriptorSource;
  /** Of the last listing, so that polling asks the system only about what is new. */
  #descriptors = new Map<string, Uint8Array | undefined>();

  constructor(descriptorOf: DescriptorSource) {
    this.#descriptorOf = descriptorOf;
  }

  async list(entries: readonly Device[]): Promise<HidInterface[]> {
    const known = this.#descriptors;
    const descriptors = new Map<string, Uint8Array | undefined>();
    const found: HidInterface[] = [];
    for (const [path, group] of Map.groupBy(entries, (entry) => entry.path)) {
      if (!path) continue;
      const [{ vendorId, productId, product = '', serialNumber = '', interface: number }] = group;
      const listed = group.map(({ usagePage = 0, usage = 0 }) => usagePage * 0x10000 + usage).filter(Boolean);
      // Linux gives a freed path to the next device.
      const key = [path, vendorId, productId, number, ...listed].join(' ');
      const descriptor = known.has(key) ? known.get(key) : await this.#descriptorOf(path);
      descriptors.set(key, descriptor);
      const usages = [...new Set([...listed, ...(descriptor ? topLevelUsages(descriptor) : [])])];
      found.push({ path, vendorId, productId, name: product.trim(), serial: serialNumber, number, usages, descriptor });
    }
    this.#descriptors = descriptors;
    return found;
  }
}
