import { createHash, randomBytes, timingSafeEqual, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import { codeOf } from '../../../core/base/errors.ts';
import { fileError } from '../../base/files.ts';

const DAY = 86_400_000;
/** Apple's systems refuse a certificate that lasts over 825 days. */
const CERTIFICATE_DAYS = 800;

const certificateSchema = z.object({ key: z.string(), cert: z.string() });
const fileSchema = z.object({
  /** By host. */
  certificates: z.record(z.string(), certificateSchema),
  /** By the manager's address, a key for each phone. Null is a revoked one. */
  keys: z.record(z.string(), z.array(z.string().min(16).nullable())),
});

export type Certificate = z.infer<typeof certificateSchema>;
type Contents = z.infer<typeof fileSchema>;

export const newKey = (): string => randomBytes(18).toString('base64url');

export function sameKey(a: string, b: string): boolean {
  const digest = (key: string): Buffer => createHash('sha256').update(key).digest();
  return timingSafeEqual(digest(a), digest(b));
}

function lastsPast({ cert }: Certificate, date: number): boolean {
  try {
    return Date.parse(new X509Certificate(cert).validTo) > date;
  } catch {
    return false;
  }
}

async function makeCertificate(host: string, date: number): Promise<Certificate> {
  const { generate } = await import('selfsigned');
  const made = await generate([{ name: 'commonName', value: `Backlot on ${host}` }], {
    keyType: 'ec',
    algorithm: 'sha256',
    notBeforeDate: new Date(date - DAY),
    notAfterDate: new Date(date + CERTIFICATE_DAYS * DAY),
    extensions: [
      { name: 'basicConstraints', cA: false },
      { name: 'keyUsage', digitalSignature: true, critical: true },
      { name: 'extKeyUsage', serverAuth: true },
      { name: 'subjectAltName', altNames: [{ type: 7, ip: host }] },
    ],
  });
  return { key: made.private, cert: made.cert };
}

/** Pairing keys and certificates. Their file is the user's alone and apart from the settings, which get exported. */
export class PhoneSecrets {
  readonly #path: string;
  readonly #warn: (text: string) => void;

  constructor(folder: string, warn: (text: string) => void) {
    this.#path = join(folder, 'phones.json');
    this.#warn = warn;
  }

  keys(address: string): (string | null)[] {
    return this.#read().keys[address] ?? [];
  }

  setKeys(address: string, keys: (string | null)[]): void {
    this.#change((contents) => (contents.keys[address] = keys));
  }

  /** The same one until it runs out, so that a phone's user accepts the warning once. */
  async certificate(host: string, date: number): Promise<Certificate> {
    const kept = this.#read().certificates[host] as Certificate | undefined;
    if (kept && lastsPast(kept, date + DAY)) return kept;
    const made = await makeCertificate(host, date);
    this.#change((contents) => (contents.certificates[host] = made));
    return made;
  }

  /** Read afresh each time, since another studio may share the folder. */
  #read(): Contents {
    try {
      return fileSchema.parse(JSON.parse(readFileSync(this.#path, 'utf8')));
    } catch (error) {
      if (!codeOf(error)) this.#warn(`${this.#path} is damaged. Pair your phones again.`);
      else if (codeOf(error) !== 'ENOENT') throw fileError('read', this.#path, error);
      return { certificates: {}, keys: {} };
    }
  }

  #change(change: (contents: Contents) => unknown): void {
    const contents = this.#read();
    change(contents);
    try {
      writeFileAtomic.sync(this.#path, JSON.stringify(contents), { mode: 0o600 });
    } catch (error) {
      throw fileError('write', this.#path, error);
    }
  }
}
