import type { ManagerHost, PacketSink } from '../kit/driver.ts';

export interface CapturedPacket {
  seconds: number;
  bytes: Buffer;
  sender: string;
}

/** A capture that has been read, with the driver that understands it. */
export interface Playback {
  packets: readonly CapturedPacket[];
  open(host: ManagerHost): PacketSink;
}
