/**
 * Runs a graph's nodes in order. Calling a step costs several times what a sum does, so the commonest nodes are done here,
 * by opcode. Released takes solve again to the bit only while each formula keeps its order of operations.
 */
import { clamp, RADIANS } from '../math/scalar.ts';
import type { OP, Step } from './nodeType.ts';
import { followerShare, outputShare } from './oneEuro.ts';

/** An instruction is an opcode, where its outputs start, and three operands: where its inputs start. */
export const INSTRUCTION_SIZE = 5;

export interface Program {
  code: Int32Array;
  /** By instruction, for those that call a step. Their first operand is the number of output values. */
  steps: (Step | undefined)[];
  /** For each number that a device gives: its track, and which part of it. `OP.tracks` names a range of these. */
  tracks: Float64Array[];
  parts: readonly number[];
  /** Told the number of an instruction whose outputs were not finite. They are left as they last were. */
  onFault(index: number): void;
}

/** V8 makes a jump table only of literal cases, so each is a number that the compiler checks against its name. */
type Op = typeof OP;

export function execute(program: Program, v: Float64Array): void {
  const { code, steps } = program;
  for (let index = 0; index < steps.length; index++) {
    if (steps[index] === undefined) index = calculate(program, v, index);
    if (index === steps.length) return;
    const step = steps[index];
    const at = index * INSTRUCTION_SIZE;
    step?.(v);
    if (!step || !keepIfFinite(v, code[at + 1], code[at + 2])) program.onFault(index);
  }
}

/**
 * Goes on until an instruction calls a step or gives what is not finite, and returns its number. It calls nothing
 * that cannot be inlined, which lets V8 check the arrays once for the whole loop.
 */
function calculate({ code, tracks, parts }: Program, v: Float64Array, first: number): number {
  let index = first;
  for (let at = first * INSTRUCTION_SIZE; at < code.length; at += INSTRUCTION_SIZE, index++) {
    const out = code[at + 1];
    const a = code[at + 2];
    const b = code[at + 3];
    let x: number;
    let y: number;
    let z: number;
    one: {
      three: {
        switch (code[at]) {
          case 1 satisfies Op['copy']:
            x = v[a];
            break one;
          case 2 satisfies Op['add']:
            x = v[a] + v[b];
            break one;
          case 3 satisfies Op['subtract']:
            x = v[a] - v[b];
            break one;
          case 4 satisfies Op['multiply']:
            x = v[a] * v[b];
            break one;
          case 5 satisfies Op['divide']:
            x = v[a] / v[b];
            break one;
          case 6 satisfies Op['clamp']:
            x = clamp(v[a], v[b], v[code[at + 4]]);
            break one;
          case 7 satisfies Op['mix']:
            x = v[a] + (v[b] - v[a]) * v[code[at + 4]];
            break one;
          case 8 satisfies Op['sin']:
            x = Math.sin(v[a] * RADIANS);
            break one;
          case 9 satisfies Op['cos']:
            x = Math.cos(v[a] * RADIANS);
            break one;
          case 10 satisfies Op['dot']:
            x = v[a] * v[b] + v[a + 1] * v[b + 1] + v[a + 2] * v[b + 2];
            break one;
          case 11 satisfies Op['gather']:
            x = v[a];
            y = v[b];
            z = v[code[at + 4]];
            break three;
          case 12 satisfies Op['copy3']:
            x = v[a];
            y = v[a + 1];
            z = v[a + 2];
            break three;
          case 13 satisfies Op['add3']:
            x = v[a] + v[b];
            y = v[a + 1] + v[b + 1];
            z = v[a + 2] + v[b + 2];
            break three;
          case 14 satisfies Op['subtract3']:
            x = v[a] - v[b];
            y = v[a + 1] - v[b + 1];
            z = v[a + 2] - v[b + 2];
            break three;
          case 15 satisfies Op['multiply3']:
            x = v[a] * v[b];
            y = v[a + 1] * v[b + 1];
            z = v[a + 2] * v[b + 2];
            break three;
          case 16 satisfies Op['oneEuro']: {
            // The state follows the output, its copy and the flag.
            const started = v[out + 3] !== 0;
            const before = started ? v[out] : v[a];
            const follower = started ? v[out + 4] : v[a];
            const lead = v[a] - follower;
            const following = followerShare(v);
            x = before + (v[a] - before) * outputShare(v, b, code[at + 4], Math.sqrt(lead ** 2), following);
            v[out + 3] = 1;
            v[out + 4] = follower + lead * following;
            break one;
          }
          case 17 satisfies Op['tracks']:
            x = 0;
            for (let track = a; track < b; track++) x += tracks[track][parts[track]] * 0;
            if (x !== 0) return index;
            for (let track = a; track < b; track++) v[out + track - a] = tracks[track][parts[track]];
            continue;
          default:
            return index;
        }
      }
      if (x - x + (y - y) + (z - z) !== 0) return index;
      v[out] = x;
      v[out + 1] = y;
      v[out + 2] = z;
      continue;
    }
    if (x - x !== 0) return index;
    v[out] = x;
  }
  return index;
}

/** A step writes its outputs in place, so their last good values are kept after them. Copies one over the other. */
function keepIfFinite(v: Float64Array, start: number, width: number): boolean {
  const end = start + width;
  let probe = 0;
  for (let at = start; at < end; at++) probe += v[at] * 0;
  if (probe === 0) for (let at = start; at < end; at++) v[at + width] = v[at];
  else v.copyWithin(start, end, end + width);
  return probe === 0;
}
