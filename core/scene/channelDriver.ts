/** Overwrites some of an item's channel values. Traits are the drivers. */
export interface ChannelDriver {
  /** The channel or group that it drives. */
  readonly channel?: string;
  /** It gives its present value, whatever time it is asked about. */
  readonly running?: boolean;
  /** Changes whenever it may give other values for the same times. */
  readonly origin?: unknown;
  drive(values: Float64Array, time: number): void;
}
