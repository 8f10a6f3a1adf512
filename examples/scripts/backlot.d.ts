// What a Backlot script can use. For completion in an editor, keep a copy beside your scripts.

interface StageItem {
  name: string;
  type: 'null' | 'camera' | 'light' | 'mesh';
  parent: StageItem | null;
  children: StageItem[];
}

/** The value of the control that ran the script, or else the first argument: a number if it reads as one. */
declare const value: unknown;
/** The words after the script's name. */
declare const args: string[];

/** Runs a command and gives its result. A failure is thrown. */
declare function command<Result = Record<string, unknown>>(name: string, ...args: unknown[]): Result;
/** Runs a command as it would be typed. */
declare function run<Result = Record<string, unknown>>(line: string): Result;
/** Every item on the stage, as it is now. */
declare function items(): StageItem[];
/** A device's latest values by track. Empty until it is enabled and has sent something. */
declare function tracks(device: string): Record<string, number | boolean | number[]>;
/** Writes a line to the console, with objects as JSON. */
declare function print(...parts: unknown[]): void;
/** Lets the studio run. It does not count towards the time limit. */
declare function wait(seconds: number): void;
/** Keeps anything that JSON can hold, for all scripts and across restarts. With no value, forgets the key. */
declare function store(key: string, value?: unknown): void;
declare function recall<Value>(key: string, fallback?: Value): Value;
/** Runs after an error, a limit or a cancel, before the `onExit` handlers. */
declare function onError(handler: (message: string) => void): void;
/** Runs however the script ends, the last registered first. It gets the error's message, if there was one. */
declare function onExit(handler: (message?: string) => void): void;
