import { messageOf, UserError } from '../../../core/base/errors.ts';
import { uniqueName } from '../../../core/base/names.ts';
import type { Dispose } from '../../../core/base/signal.ts';
import { loadMidi, type MidiSystem } from '../../../native/midi.ts';
import { Backdater } from '../kit/backdater.ts';
import type { Driver, ManagerHost, ManagerKind, SimulatorKind } from '../kit/driver.ts';
import { metronome } from '../kit/metronome.ts';
import { MidiInput } from './input.ts';

export const SCAN_SECONDS = 2;

/** Linux ends a port's name with numbers that change when it is plugged in again. */
function steadyNames(names: string[]): string[] {
  const steady: string[] = [];
  for (const name of names) steady.push(uniqueName(name.replace(/ \d+:\d+$/, '').trim() || 'MIDI', steady));
  return steady;
}

/** Keeps every MIDI input open while it is plugged in. */
class MidiManager implements Driver {
  readonly ready: Promise<void>;
  readonly #host: ManagerHost;
  readonly #inputs = new Map<string, { input: MidiInput; close?: Dispose }>();
  #system: MidiSystem | undefined;
  #stopScanning: Dispose | undefined;

  constructor(host: ManagerHost, load: () => Promise<MidiSystem>) {
    this.#host = host;
    this.ready = load().then(
      (system) => {
        this.#system = system;
        this.#stopScanning = host.clock.every(SCAN_SECONDS, () => this.#scan(system));
        this.#scan(system);
      },
      (error: unknown) => {
        const advice = `${messageOf(error)}. On Linux MIDI needs libasound2 and the snd-seq module. Turn this off and on to try again.`;
        host.setHealth({ level: 'error', status: 'MIDI is not available', advice });
      },
    );
  }

  drain(): void {
    this.#system?.drain?.();
  }

  async close(): Promise<void> {
    await this.ready;
    this.#stopScanning?.();
    for (const { close } of this.#inputs.values()) close?.();
    this.#system?.close();
  }

  #scan(system: MidiSystem): void {
    const host = this.#host;
    const names = steadyNames(system.names());
    for (const [name, entry] of this.#inputs) {
      if (!entry.close || names.includes(name)) continue;
      entry.close();
      entry.close = undefined;
      entry.input.port.release();
      entry.input.port.setHealth({ level: 'waiting', status: 'unplugged' });
    }
    names.forEach((name, index) => {
      const entry = this.#inputs.get(name) ?? { input: new MidiInput(host, name) };
      this.#inputs.set(name, entry);
      if (entry.close) return;
      try {
        entry.close = this.#open(system, index, entry.input);
        entry.input.connected();
      } catch (error) {
        entry.input.port.setHealth({
          level: 'error',
          status: 'cannot be opened',
          advice: `${messageOf(error)}. Another program may hold it.`,
        });
      }
    });
    const advice = 'A control becomes a track when you first touch it.';
    host.setHealth(
      names.length > 0 ? { level: 'ok', status: 'listening', advice } : { level: 'waiting', status: 'no inputs' },
    );
  }

  /** The system stamps messages as they come, so those that waited for the engine get their times back. */
  #open(system: MidiSystem, index: number, input: MidiInput): Dispose {
    const backdater = new Backdater(this.#host.clock);
    let sent = 0;
    try {
      const close = system.open(index, (message, delta) =>
        input.receive(message, backdater.arrivalOf((sent += delta))),
      );
      return () => {
        backdater.close();
        close();
      };
    } catch (error) {
      backdater.close();
      throw error;
    }
  }
}

/** A stand-in with one input: a fader that sweeps, a key that is tapped, and 25 fps timecode from 01:00:00:00. */
function simulatedSystem({ clock }: ManagerHost): MidiSystem {
  let beats: ReturnType<typeof metronome> | undefined;
  return {
    names: () => ['MIDI'],
    drain: () => beats?.drain(),
    open(_, deliver) {
      let quarter = 0;
      let last = 0;
      beats = metronome(clock, 100, (time) => {
        const receive = (message: number[]): void => {
          deliver(message, time - last);
          last = time;
        };
        for (; quarter < Math.round(time * 100); quarter++) {
          const frame = 90_000 + 2 * Math.floor(quarter / 8);
          const bytes = [
            frame % 25,
            Math.floor(frame / 25) % 60,
            Math.floor(frame / 1500) % 60,
            0x20 | (Math.floor(frame / 90_000) % 24),
          ];
          receive([0xf1, ((quarter % 8) << 4) | ((bytes[(quarter % 8) >> 1] >> (quarter % 2 ? 4 : 0)) & 15)]);
          if (quarter % 100 === 0) receive([0x90, 60, quarter % 200 ? 0 : 100]);
        }
        receive([0xb0, 1, Math.round(63.5 * (1 - Math.cos(time)))]);
      });
      return () => void beats?.close();
    },
    close() {},
  };
}

export function createMidiKind(load: () => Promise<MidiSystem>): ManagerKind {
  return {
    kind: 'midi',
    label: 'MIDI',
    options: [
      {
        name: 'FourteenBit',
        label: '14-bit controllers',
        default: true,
        help: 'Joins controllers 32 to 63 to 0 to 31 as their fine halves. Turn it off if they are controls of their own.',
      },
    ],
    normaliseAddress(typed) {
      if (typed.trim()) throw new UserError('The MIDI manager takes no address: it finds inputs by itself.');
      return '';
    },
    start: (host, _, greeting) => new MidiManager(host, greeting ? async () => simulatedSystem(host) : load),
  };
}

export const midiKind = createMidiKind(loadMidi);

/** MIDI has no loopback to send on, so this runs inside the studio only. Its greeting tells the manager so. */
export const midiSimulator: SimulatorKind = {
  kind: 'midi',
  label: 'Simulated MIDI controller',
  defaultPort: 0,
  performer: 'MIDI',
  inStudioOnly: true,
  start: async () => ({ address: '', greeting: [], close: async () => {} }),
};
