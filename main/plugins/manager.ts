import { messageOf, UserError } from '../../core/base/errors.ts';
import type { Dispose } from '../../core/base/signal.ts';
import type * as Published from '../../plugin.d.ts';
import type { DevicePort, Driver, ManagerHost, ManagerKind } from '../devices/kit/driver.ts';
import { checked, deviceSchema, healthSchema } from './schema.ts';
import { asEngine, asPlugin } from './strays.ts';

const CLOSE_SECONDS = 2;
const SHORTEST_PERIOD = 0.001;
const RUNNING = { level: 'ok', status: 'running' } as const;

/** A plug-in's driver. Its first error stops it, and once stopped nothing that it calls has any effect. */
class PluginDriver implements Driver {
  readonly #host: ManagerHost;
  readonly #report: (error: unknown) => void;
  readonly #ports = new Map<string, DevicePort>();
  readonly #timers = new Set<Dispose>();
  #stop: (() => unknown) | undefined;
  #closed: Promise<void> | undefined;
  #live = true;

  constructor(host: ManagerHost, report: (error: unknown) => void) {
    this.#host = host;
    this.#report = report;
  }

  start(manager: Published.PluginManager, address: string, settings: Published.Values): void {
    this.#host.setHealth(RUNNING);
    this.#guarded(() => {
      const stop = manager.start({
        address,
        settings,
        options: this.#host.options,
        every: (seconds, callback) => this.#every(seconds, callback),
        setHealth: (health) => this.#live && this.#host.setHealth(checked('The health', healthSchema, health)),
        addDevice: (device) => asEngine(() => this.#addDevice(checked('The device', deviceSchema, device))),
      });
      if (typeof stop === 'function') this.#stop = stop;
      else {
        Promise.resolve(stop).catch(this.#report);
        throw new Error('start must return a function that stops the manager.');
      }
    });
  }

  close(): Promise<void> {
    this.#live = false;
    for (const cancel of this.#timers) cancel();
    return (this.#closed ??= this.#letGo());
  }

  async #letGo(): Promise<void> {
    const late = Promise.withResolvers<void>();
    const cancel = this.#host.clock.after(CLOSE_SECONDS, late.resolve);
    await Promise.race([asPlugin(this.#report, async () => this.#stop?.()).catch(this.#report), late.promise]);
    cancel();
  }

  readonly #fail = (error: unknown): void => {
    this.#report(error);
    if (!this.#live) return;
    void this.close();
    const health = { level: 'error', status: 'failed', advice: messageOf(error) } as const;
    this.#host.setHealth(health);
    for (const port of this.#ports.values()) {
      port.release();
      port.setHealth(health);
    }
  };

  #guarded(work: () => unknown): void {
    try {
      const result = asPlugin(this.#fail, work);
      if (result instanceof Promise) result.catch(this.#fail);
    } catch (error) {
      this.#fail(error);
    }
  }

  #every(seconds: number, callback: () => void): Dispose {
    if (!(seconds >= SHORTEST_PERIOD)) throw new Error(`every needs a period of at least ${SHORTEST_PERIOD} seconds.`);
    if (!this.#live) return () => {};
    const cancel = asEngine(() => this.#host.clock.every(seconds, () => this.#guarded(callback)));
    this.#timers.add(cancel);
    return () => void (this.#timers.delete(cancel) && cancel());
  }

  #addDevice(declaration: Parameters<Published.ManagerHost['addDevice']>[0]): Published.Device {
    if (!this.#live) return { publish() {}, release() {} };
    const port = this.#host.addDevice(declaration);
    this.#ports.set(declaration.key, port);
    const current = (): boolean => this.#live && this.#ports.get(declaration.key) === port;
    return {
      publish: (values) => {
        if (!current()) return;
        if (values.length !== port.values.length)
          throw new Error(`A sample of ${declaration.name} has ${port.values.length} numbers, not ${values.length}.`);
        port.values.set(values);
        port.setHealth(RUNNING);
        asEngine(() => port.publish(this.#host.clock.now()));
      },
      release: () => {
        if (!current()) return;
        port.setHealth({ level: 'waiting', status: 'waiting' });
        asEngine(() => port.release());
      },
    };
  }
}

export function managerKindOf(
  manager: Published.PluginManager,
  settings: () => Published.Values,
  report: (error: unknown) => void,
): ManagerKind {
  return {
    ...manager,
    normaliseAddress(typed) {
      if (!manager.address && typed.trim()) throw new UserError(`${manager.label} takes no address.`);
      return typed.trim();
    },
    start(host, address) {
      const driver = new PluginDriver(host, report);
      driver.start(manager, address, settings());
      return driver;
    },
  };
}
