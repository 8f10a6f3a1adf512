import type { UtilityProcess } from 'electron';
import { Signal } from '../../core/base/signal.ts';
import type { Clock } from '../../core/time/clock.ts';
import type { FromEngine, ToEngine } from './messages.ts';
import { restartLimit } from './restartLimit.ts';

const CLOSE_SECONDS = 30;

/** Owns the engine's process: starts it, restarts it after a crash on the project that was open, and closes it. */
export class EngineSupervisor {
  /** Gives the address for the window, which is new after every start. */
  readonly ready = new Signal<string>();
  readonly recordingChanged = new Signal<boolean>();
  /** No engine runs any more, for the reason given. `open` starts one. */
  readonly failed = new Signal<string>();
  readonly refused = new Signal<string>();

  readonly #fork: (project: string | undefined) => UtilityProcess;
  readonly #clock: Clock;
  readonly #mayRestart: () => boolean;
  #child: UtilityProcess | undefined;
  #project: string | undefined;
  #failure: string | undefined;
  #recording = false;
  #closing: Promise<void> | undefined;

  constructor(fork: (project: string | undefined) => UtilityProcess, clock: Clock) {
    this.#fork = fork;
    this.#clock = clock;
    this.#mayRestart = restartLimit(clock);
  }

  get recording(): boolean {
    return this.#recording;
  }

  get running(): boolean {
    return this.#child !== undefined;
  }

  /** With no project: the one last tried, or else the engine's own choice. */
  open(project?: string): void {
    if (this.#closing) return;
    if (!this.#child) this.#start(project ?? this.#project);
    else if (project) this.#send({ type: 'open', project });
  }

  /** Resolves when the engine has finished its take and exited, or has been given up as hung. */
  close(): Promise<void> {
    return (this.#closing ??= new Promise((resolve) => {
      const child = this.#child;
      if (!child) return resolve();
      const cancel = this.#clock.after(CLOSE_SECONDS, () => {
        child.kill();
        resolve();
      });
      child.once('exit', () => {
        cancel();
        resolve();
      });
      this.#send({ type: 'close' });
    }));
  }

  #start(project: string | undefined): void {
    this.#project = project;
    this.#failure = undefined;
    this.#child = this.#fork(project);
    this.#child.on('message', (message: FromEngine) => this.#receive(message));
    // An unheard `error` would be thrown in the shell; `exit` always follows it.
    this.#child.on('error', (type, location) => console.error(`The engine stopped: ${type} in ${location}`));
    this.#child.once('exit', (code) => this.#exited(code));
  }

  #send(message: ToEngine): void {
    this.#child?.postMessage(message);
  }

  #receive(message: FromEngine): void {
    switch (message.type) {
      case 'ready':
        return this.ready.emit(message.windowUrl);
      case 'refused':
        return this.refused.emit(message.message);
      case 'failed':
        this.#failure = message.message;
        return this.#send({ type: 'close' });
      case 'status':
        this.#project = message.project;
        return this.#setRecording(message.recording);
    }
  }

  #exited(code: number): void {
    this.#child = undefined;
    this.#setRecording(false);
    if (this.#closing) return;
    if (this.#failure !== undefined) this.failed.emit(this.#failure);
    else if (this.#mayRestart()) this.#start(this.#project);
    else this.failed.emit(`The engine keeps stopping (exit code ${code}). What was recorded is in the project file.`);
  }

  #setRecording(recording: boolean): void {
    if (recording === this.#recording) return;
    this.#recording = recording;
    this.recordingChanged.emit(recording);
  }
}
