export interface StudioOptions {
  project?: string;
  configDir?: string;
}

export type ToEngine = { type: 'open'; project: string } | { type: 'close' };

export type FromEngine =
  | { type: 'ready'; windowUrl: string }
  | { type: 'status'; recording: boolean; project: string }
  /** The engine could not start, and waits for `close`. */
  | { type: 'failed'; message: string }
  /** Another project could not be opened; the engine goes on with the one it has. */
  | { type: 'refused'; message: string };
