import { framesPerSecond, parseFrameRate } from '../../../core/time/frameRate.ts';
import { countOf } from '../../../core/time/timecode.ts';

/** By the two rate bits. The third is drop-frame. */
const RATES = ['24', '25', '29.97', '30'].map(parseFrameRate);
const QUARTER_FRAME = 0xf1;

/** MIDI timecode: full messages, and quarter frames running forward. */
export class MidiTimecode {
  /** As `TIMECODE_TRACKS` has them. */
  readonly values = [0, 0, 0];
  readonly #nibbles = new Uint8Array(8);
  /** How many quarter frames have come in order, from the first of eight. */
  #run = 0;

  /** Says whether the message gave a time. */
  read(message: ArrayLike<number>): boolean {
    if (message[0] === 0xf0 && message.length === 10 && message[1] === 0x7f && message[3] === 1 && message[4] === 1) {
      this.#run = 0;
      this.#set(message[5], message[6], message[7], message[8], 0);
      return true;
    }
    if (message[0] !== QUARTER_FRAME || message.length < 2) return false;
    const piece = (message[1] >> 4) & 7;
    this.#run = piece === this.#run % 8 ? this.#run + 1 : Number(piece === 0);
    this.#nibbles[piece] = message[1] & 15;
    if (this.#run < 8) return false;
    const byte = (index: number): number => this.#nibbles[index * 2] | (this.#nibbles[index * 2 + 1] << 4);
    // The eight pieces name the frame on which the first was sent, seven quarters ago.
    if (piece === 7) this.#set(byte(3), byte(2), byte(1), byte(0), 1.75);
    else this.values[0] += 0.25;
    return true;
  }

  #set(hoursAndRate: number, minutes: number, seconds: number, frames: number, since: number): void {
    const code = (hoursAndRate >> 5) & 3;
    const fields = { hours: hoursAndRate & 31, minutes: minutes & 63, seconds: seconds & 63, frames: frames & 31 };
    this.values.splice(
      0,
      3,
      countOf(fields, RATES[code], code === 2) + since,
      framesPerSecond(RATES[code]),
      Number(code === 2),
    );
  }
}
