import { EventEmitter } from 'node:events';
import { HidClient } from '../../native/hid/client.ts';
import { HidReader } from '../../native/hid/reader.ts';

const turn = () => new Promise((resolve) => setImmediate(resolve));

/** Lets every message and answer arrive. The double uses no timers, so a count of turns is enough under any load. */
export async function settle() {
  for (let count = 0; count < 40; count++) await turn();
}

/** node-hid's `HIDAsync`, with its traps: string errors, one reader, one close. */
class FakeHandle extends EventEmitter {
  reading = false;
  closed = false;

  constructor(node) {
    super();
    this.node = node;
    this.on('newListener', (event) => event === 'data' && process.nextTick(() => this.resume()));
  }

  resume() {
    if (this.reading) throw new Error('read is already running');
    this.reading = true;
  }

  deliver(bytes) {
    try {
      if (this.reading) this.emit('data', Buffer.from(bytes));
    } catch (error) {
      setImmediate(() => this.emit('error', error));
    }
  }

  async read(timeout) {
    if (this.reading) throw new Error('Cannot use read while async read is running');
    return timeout === undefined ? new Promise(() => {}) : Buffer.alloc(0);
  }

  async write(report) {
    if (this.closed || !this.node.present) throw new Error('Cannot write to hid device');
    this.node.written.push([...report]);
    return report.length;
  }

  async getFeatureReport(id, length) {
    const report = this.node.features?.[id];
    if (!report) throw new Error('could not get feature report from device');
    return Buffer.from(report.slice(0, length));
  }

  async close() {
    if (this.closed) throw new Error('device is already closed');
    this.closed = true;
    await turn();
    this.reading = false;
    this.node.handles.delete(this);
    this.removeAllListeners();
  }
}

/** Stands in for the addon and the reader's thread. The real reader and client run on top of it. */
export class FakeNodeHid {
  nodes = [];
  /** What the first call fails with, as when a library is missing. */
  loadError;
  /** While set, messages to the engine wait here, as they do when it is busy. */
  backlog;
  threads = 0;

  /** Adds one path. It is silent until told to `send`. */
  plug(fields = {}) {
    const node = {
      path: `/dev/hidraw${this.nodes.length}`,
      vendorId: 0x1234,
      productId: 0x5678,
      product: 'Puck',
      serialNumber: '',
      interface: 0,
      usages: [[1, 8]],
      ...fields,
      present: true,
      opened: 0,
      handles: new Set(),
      written: [],
      send: (...bytes) => node.handles.forEach((handle) => handle.deliver(bytes)),
      unplug() {
        node.present = false;
        for (const handle of [...node.handles].filter(({ reading }) => reading)) {
          handle.reading = false;
          handle.emit('error', 'could not read from HID device: Input/output error');
        }
      },
    };
    this.nodes.push(node);
    return node;
  }

  #find = (path) => this.nodes.find((node) => node.present && node.path === path);

  devicesAsync = async () => {
    if (this.loadError) throw new Error(this.loadError);
    const present = this.nodes.filter((node) => node.present);
    return present.flatMap((node) => node.usages.map(([usagePage, usage]) => ({ ...node, usagePage, usage })));
  };

  HIDAsync = {
    open: async (path, options) => {
      if (options && typeof options.nonExclusive !== 'boolean') throw new Error('nonExclusive must be a boolean');
      const node = this.#find(path);
      if (!node || node.refused) throw new Error(`cannot open device with path ${path}`);
      const handle = new FakeHandle(node);
      node.opened++;
      node.handles.add(handle);
      return handle;
    },
  };

  deliverBacklog() {
    const { backlog } = this;
    this.backlog = undefined;
    for (const deliver of backlog) deliver();
  }

  startPort = (clock) => {
    const [engine, reader] = [new EventEmitter(), new EventEmitter()];
    engine.postMessage = (message) => setImmediate(() => reader.emit('message', message));
    const waiting = [];
    engine.takeWaiting = () => waiting.shift();
    reader.postMessage = (message) => {
      const deliver = () => {
        waiting.push(message);
        setImmediate(() => waiting.length > 0 && engine.emit('message', waiting.shift()));
      };
      if (this.backlog) this.backlog.push(deliver);
      else deliver();
    };
    const descriptorOf = async (path) => this.#find(path)?.descriptor;
    new HidReader(reader, { loadAddon: async () => this, descriptorOf, now: () => clock.now() });
    this.threads++;
    return new HidClient(engine, async () => {
      if (this.nodes.some((node) => node.handles.size > 0)) throw new Error('The thread would never end.');
      this.threads--;
    });
  };
}
