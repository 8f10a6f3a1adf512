/**
 * Shared memory that one thread appends records to and another reads. When the reader has caught up it starts again from
 * the top, so that only a stall makes it touch more than the first pages.
 */

/** The first word is where the records end, or 0 if there are none. */
const FIRST = 8;
/** A record is these fields, the sender's address and the bytes. */
const Field = { arrival: 0, socket: 8, length: 12, senderLength: 16, kind: 17, end: 18 } as const;

export const RecordKind = { packet: 0, event: 1 } as const;

export interface RecordListener {
  (kind: number, socket: number, bytes: Buffer, arrival: number, sender: string): void;
}

export class MailboxWriter {
  /** Rises whenever the mailbox is found empty. */
  #round = 0;
  readonly #end: Int32Array;
  readonly #memory: Buffer;
  readonly #wake: () => void;

  /** `wake` is called for the first record after the reader has caught up. */
  constructor(memory: SharedArrayBuffer, wake: () => void) {
    this.#end = new Int32Array(memory, 0, 1);
    this.#memory = Buffer.from(memory);
    this.#wake = wake;
  }

  /** While this stays the same, all that was written under it still takes up room. */
  get round(): number {
    return this.used === 0 ? this.#round + 1 : this.#round;
  }

  get used(): number {
    return Atomics.load(this.#end, 0);
  }

  /** Throws a `RangeError` if there is no room. */
  write(kind: number, socket: number, bytes: Uint8Array, arrival: number, sender = ''): void {
    const memory = this.#memory;
    for (;;) {
      const end = this.used;
      const at = end || FIRST;
      const body = at + Field.end + sender.length;
      memory.set(bytes, body);
      memory.write(sender, at + Field.end, 'latin1');
      memory.writeDoubleLE(arrival, at + Field.arrival);
      memory.writeUInt32LE(socket, at + Field.socket);
      memory.writeUInt32LE(bytes.length, at + Field.length);
      memory[at + Field.senderLength] = sender.length;
      memory[at + Field.kind] = kind;
      // This fails if the reader has emptied the mailbox meanwhile.
      if (Atomics.compareExchange(this.#end, 0, end, body + bytes.length) !== end) continue;
      if (end !== 0) return;
      this.#round++;
      return this.#wake();
    }
  }
}

export class MailboxReader {
  readonly #end: Int32Array;
  readonly #memory: Buffer;
  #at = FIRST;

  constructor(memory: SharedArrayBuffer) {
    this.#end = new Int32Array(memory, 0, 1);
    this.#memory = Buffer.from(memory);
  }

  /** Hands over copies of the records that are there now. False if more came meanwhile: no wake follows for those. */
  read(listener: RecordListener): boolean {
    const memory = this.#memory;
    const end = Atomics.load(this.#end, 0);
    if (end === 0) return true;
    while (this.#at < end) {
      const at = this.#at;
      const body = at + Field.end + memory[at + Field.senderLength];
      const bytes = Buffer.allocUnsafe(memory.readUInt32LE(at + Field.length));
      this.#at = body + memory.copy(bytes, 0, body, body + bytes.length);
      listener(
        memory[at + Field.kind],
        memory.readUInt32LE(at + Field.socket),
        bytes,
        memory.readDoubleLE(at + Field.arrival),
        memory.toString('latin1', at + Field.end, body),
      );
    }
    if (Atomics.compareExchange(this.#end, 0, end, 0) !== end) return false;
    this.#at = FIRST;
    return true;
  }
}
