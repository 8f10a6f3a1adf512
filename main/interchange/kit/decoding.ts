/** Finds out which code page the files of an import are in. */
import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type { chardet } from 'jschardet';
import { ENCODINGS, findEncoding, type Encoding } from '../../../core/base/encodings.ts';
import { decodeText, markedEncoding } from '../../base/files.ts';

const MOST_WORDS = 1000;
const LONGEST_WORD = 200;
/** The code pages that are guessed. A few names are little evidence, so the commoner ones count for more. */
const ODDS = { cp932: 3, gb18030: 2, cp1251: 3, cp1252: 2, cp949: 1, big5: 1, cp1250: 1 };
const LEAST_CONFIDENCE = 0.002;
/** Latin letters with no more than two accented ones together, perhaps between signs; or one sign or letter alone. */
const WESTERN = /^(?!.*[^ -~]{3})[«“„‘(¿¡©µØ]?(?=.*[a-z])[ -~À-ÖØ-öø-ÿŒœŠšŽž’–—]+[»”“…°²³®™ºª]?$|^[^ -~]$/i;
/** What names seldom hold: a sign that is not ASCII within a word, or three accented Latin letters together. */
const GARBLED =
  /\ufffd|\p{Co}|\p{L}[^\p{L}\p{M} -~\u3000-\u30ff\uff00-\uffef’–—]+\p{L}|^[^\p{L} -~«“„\u3000-\u30ff\uff00-\uffef]|[À-ž]{3}/u;

const decoders = new Map<Encoding, InstanceType<typeof TextDecoder>>();

function decodeAs(encoding: Encoding, bytes: Uint8Array): string {
  const decoder = decoders.get(encoding) ?? new TextDecoder(encoding);
  decoders.set(encoding, decoder);
  return decoder.decode(bytes);
}

/** The words that are not ASCII. The second byte of a character may be anything from `@` on. */
function* foreignWords(bytes: Uint8Array): Generator<Buffer> {
  for (let at = 0, start = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x40) start = at + 1;
    if (bytes[at] < 0x80) continue;
    while (at < bytes.length && bytes[at] >= 0x40) at++;
    yield Buffer.from(bytes.subarray(start, Math.min(at, start + LONGEST_WORD)));
    start = at + 1;
  }
}

function guess(words: Buffer[]): Encoding {
  // Detectors cannot tell one Latin code page from another by a few accents.
  const telling = words.filter(({ length }) => length > 1);
  const western = telling.filter((word) => WESTERN.test(decodeAs('Windows-1252', word)));
  if (2 * western.length >= telling.length) return 'Windows-1252';
  // Readers ask in the midst of parsing, and cannot wait for an import.
  const library = createRequire(import.meta.url)('jschardet') as { chardet: typeof chardet };
  const sample = Buffer.concat(words.flatMap((word) => [word, Buffer.from(' ')]));
  const results = library.chardet.detectAll(sample, { ignoreThreshold: true, includeEncodings: Object.keys(ODDS) });
  const scores = Object.entries(ODDS).map(([name, odds]) => {
    const encoding = findEncoding(name) as Encoding;
    const confidence = results.find((result) => findEncoding(result.encoding ?? '') === encoding)?.confidence ?? 0;
    const clean = words.filter((word) => !GARBLED.test(decodeAs(encoding, word))).length / words.length;
    return { encoding, score: (confidence + LEAST_CONFIDENCE) * odds * (clean + 0.01) };
  });
  return scores.sort((a, b) => b.score - a.score)[0].encoding;
}

/** One for a whole import, so that a name is the same in a scene and in the files that it refers to. */
export class Decoding {
  readonly #chosen?: Encoding;
  readonly #words = new Map<string, Buffer>();
  #guessed?: Encoding;

  /** A chosen encoding holds for all that has no byte-order mark. Without one, what is valid UTF-8 is read as that. */
  constructor(chosen?: Encoding) {
    this.#chosen = chosen;
  }

  readonly name = (bytes: Uint8Array): string => decodeAs(this.#encodingOf(bytes), bytes);

  readonly text = (bytes: Uint8Array): string => decodeText(bytes, markedEncoding(bytes) ?? this.#encodingOf(bytes));

  /** The first guess is from the first name. True if all that was seen since gives another, which holds from now on. */
  reconsider(): boolean {
    const first = this.#guessed;
    this.#guessed &&= guess([...this.#words.values()]);
    return this.#guessed !== first;
  }

  /** What the user is to be told, if anything was guessed. */
  assumption(): string | undefined {
    const encoding = this.#guessed;
    if (!encoding) return undefined;
    const [word] = this.#words.values();
    const assumed = `${encoding} (${ENCODINGS[encoding]}) was assumed, which gives "${decodeAs(encoding, word)}"`;
    return `The text is not UTF-8. ${assumed}. If names look wrong, undo and import it with another encoding.`;
  }

  #encodingOf(bytes: Uint8Array): Encoding {
    if (this.#chosen || isUtf8(bytes)) return this.#chosen ?? 'UTF-8';
    for (const word of foreignWords(bytes)) {
      if (this.#words.size >= MOST_WORDS) break;
      this.#words.set(word.toString('latin1'), word);
    }
    return (this.#guessed ??= guess([...this.#words.values()]));
  }
}
