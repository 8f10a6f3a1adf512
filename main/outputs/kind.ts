/** The contract between the outputs and a format. A format is a pure encoder: it owns no socket or timer. */
import type { OutputKindInfo } from '../../core/protocol/outputs.ts';
import type { Lens } from '../../core/scene/lens.ts';
import type { PropertyValue } from '../../core/syntax/properties.ts';
import type { FrameRate } from '../../core/time/frameRate.ts';
import type { Timecode } from '../../core/time/timecode.ts';

/** An item at one instant. */
export interface OutputSample {
  name: string;
  /** `XYZ` then `HPB` in the world, after the output's axes and scale. */
  pose: number[];
  /** Cameras only. */
  lens?: Lens;
  /** The playhead's. */
  frame: number;
  /** The studio's. Null while its source gives none. */
  timecode: Timecode | null;
  recording: boolean;
  /** Seconds since 1970. It never steps while the stream runs. */
  date: number;
  /** Of the stream. */
  rate: FrameRate;
}

export type Encode = (sample: OutputSample) => Buffer[];

export interface OutputKind extends OutputKindInfo {
  /** The option that tells apart streams to one address, and its value for the `nth` of them, from 1. */
  identity: { option: string; value(nth: number): PropertyValue };
  /** Refuses an option's value by throwing a `UserError`. */
  checkOption?(name: string, value: PropertyValue): void;
  /** A sentence, if the format cannot carry this sample faithfully. */
  shortfall?(sample: OutputSample): string | undefined;
  /** Called for each run of a stream. The result gives a sample's datagrams. */
  createEncoder(options: Readonly<Record<string, PropertyValue>>): Encode;
}
