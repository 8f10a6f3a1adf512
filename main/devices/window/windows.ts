import { Signal, type Dispose } from '../../../core/base/signal.ts';
import { INPUT, windowInputSchema, type WindowInput } from '../../../core/devices/windowInput.ts';
import type { Notifications } from '../../../core/protocol/messages.ts';
import { ArgumentError } from '../../../core/syntax/spec.ts';
import type { Clock } from '../../../core/time/clock.ts';
import { Backdater } from '../kit/backdater.ts';
import { watchSilence } from '../kit/silence.ts';

/** Four missed heartbeats. */
export const SILENCE_SECONDS = 1;
/** From each window. The excess is dropped, and the next message that passes makes up for it. */
export const MAX_MESSAGES_PER_SECOND = 2000;

type Rumble = Notifications['rumble'];

export interface WindowLink {
  /** Throws an `ArgumentError` for anything but a `WindowInput`. */
  receive(message: unknown): void;
  close(): void;
}

interface OfferingWindow {
  input: WindowInput;
  rumble(order: Rumble): void;
}

/** The input of every window, narrowed to one: the last to start flying, or else the last to gain the focus. */
export class Windows {
  /** `moved` is what the mouse did since the last report. */
  readonly reported = new Signal<{ arrival: number; moved: readonly number[] }>();
  readonly dropped = new Signal<'malformed' | 'too fast'>();
  readonly #clock: Clock;
  /** The newest claim first. */
  #windows: OfferingWindow[] = [];

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Undefined when no window offers any. */
  get input(): WindowInput | undefined {
    return this.#leader()?.input;
  }

  /** Every window is told to stop, since the lead may have passed on since the start. */
  rumble(order: Rumble): void {
    for (const window of order.strength > 0 ? [this.#leader()] : this.#windows) window?.rumble(order);
  }

  link(rumble: OfferingWindow['rumble']): WindowLink {
    let window: OfferingWindow | undefined;
    let stopWaiting: Dispose | undefined;
    let backdater: Backdater | undefined;
    let closed = false;
    let second = 0;
    let count = 0;

    const accept = (input: WindowInput, arrival: number): void => {
      const before = window?.input;
      const claims = !before || (input.active && !before.active) || (input.flying && !before.flying);
      const led = this.#leader() === window;
      window ??= { input, rumble };
      window.input = input;
      if (claims) this.#windows = [window, ...this.#windows.filter((other) => other !== window)];
      stopWaiting?.();
      if (input.active && (input.flying || input.gamepads.length > 0))
        stopWaiting = watchSilence(this.#clock, SILENCE_SECONDS, () =>
          accept({ ...input, active: false }, this.#clock.now()),
        ).stop;
      const moved = input.mouse.map((total, index) => total - (before ?? input).mouse[index]);
      if (led || this.#leader() === window) this.reported.emit({ arrival, moved });
    };

    return {
      receive: (message) => {
        if (closed) return;
        const { data: input } = windowInputSchema.safeParse(message);
        const arrival =
          input?.windowTime === undefined
            ? this.#clock.now()
            : (backdater ??= new Backdater(this.#clock)).arrivalOf(input.windowTime);
        if (Math.floor(arrival) > second) [second, count] = [Math.floor(arrival), 0];
        if (++count > MAX_MESSAGES_PER_SECOND) return this.dropped.emit('too fast');
        if (input) return accept(input, arrival);
        this.dropped.emit('malformed');
        throw new ArgumentError(`${INPUT} takes {active, flying, held, mouse, gamepads}.`);
      },
      close: () => {
        closed = true;
        backdater?.close();
        stopWaiting?.();
        const led = window && this.#leader() === window;
        this.#windows = this.#windows.filter((other) => other !== window);
        if (led) this.reported.emit({ arrival: this.#clock.now(), moved: [0, 0, 0] });
      },
    };
  }

  #leader(): OfferingWindow | undefined {
    const active = this.#windows.filter(({ input }) => input.active);
    return active.find(({ input }) => input.flying) ?? active.at(0) ?? this.#windows.at(0);
  }
}
