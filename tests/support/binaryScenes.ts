/** Writes small files in Alembic's and USD's binary layouts, for what the shared files do not hold. */
const bytesOf = (List, values) => Buffer.from(List.from(values).buffer);
export const u32 = (...values) => bytesOf(Uint32Array, values);
export const u64 = (...values) => bytesOf(BigInt64Array, values.map(BigInt));
export const f64 = (...values) => bytesOf(Float64Array, values);
const sized = (text) => Buffer.concat([u32(Buffer.byteLength(text)), Buffer.from(text)]);

const PODS = {
  u8: [1, Uint8Array],
  i8: [2, Int8Array],
  i32: [6, Int32Array],
  f32: [10, Float32Array],
  f64: [11, Float64Array],
  text: [12],
};

/**
 * An object is `{schema, properties, children}`. A property is `[type, width, ...samples]`, with `[]` after the type for an
 * array, or an object for a compound. Metadata follows a name after `|`. Samples are 25 a second.
 */
export function ogawaFile(children, metadata = '') {
  const chunks = [];
  let size = 16;
  const put = (...parts) => parts.reduce((start, part) => (chunks.push(part), (size += part.length), start), size);
  const data = (...parts) => BigInt(put(u64(Buffer.concat(parts).length), ...parts)) - 2n ** 63n;
  const group = (entries) => put(u64(entries.length, ...entries));
  const compound = (properties) => {
    const headers = [];
    const groups = Object.entries(properties).map(([key, value]) => {
      const [name, own = ''] = key.split('|');
      const flags = (255 << 20) | (2 << 2);
      if (!Array.isArray(value)) {
        headers.push(u32(flags), sized(name), sized(own));
        return compound(value);
      }
      const [type, width, ...samples] = value;
      const [[pod, List], isArray] = [PODS[type.replace('[]', '')], type.endsWith('[]')];
      headers.push(
        u32(flags | (isArray ? 2 : 1) | (pod << 4) | (width << 12), samples.length),
        sized(name),
        sized(own),
      );
      const block = (sample) => data(Buffer.alloc(16), List ? bytesOf(List, sample) : Buffer.from(`${sample}\0`));
      return group(samples.flatMap((sample) => (isArray ? [block(sample), data()] : block(sample))));
    });
    return group([...groups, data(...headers)]);
  };
  const object = ({ properties = {}, children = {} }) => {
    const headers = Object.entries(children).flatMap(([name, { schema }]) => [
      ...[sized(name), Buffer.of(255), sized(schema ? `schema=AbcGeom_${schema}_v1` : 'isInstance=1')],
    ]);
    return group([compound(properties), ...Object.values(children).map(object), data(...headers, Buffer.alloc(32))]);
  };
  const versions = [data(u32(0)), data(u32(10712))];
  const root = group([
    ...versions,
    object({ children }),
    data(Buffer.from(metadata)),
    data(u32(0), f64(0.04), u32(1), f64(0)),
    data(),
  ]);
  return Buffer.concat([Buffer.from('Ogawa\xff\0\x01', 'latin1'), u64(root), ...chunks]);
}

/** As LZ4 that holds only literals. */
export function packed(bytes) {
  const more = bytes.length - 15;
  const head = more < 0 ? [bytes.length << 4] : [0xf0, ...Array(Math.floor(more / 255)).fill(255), more % 255];
  return Buffer.concat([u64(1 + head.length + bytes.length), Buffer.of(0, ...head), bytes]);
}

const packedInts = (values) =>
  packed(
    Buffer.concat([
      u32(0),
      Buffer.alloc(Math.ceil(values.length / 4), 255),
      u32(...values.map((value, at) => value - (values[at - 1] ?? 0))),
    ]),
  );

/**
 * `describe` gives the root, as `[name, specType, fields, ...children]`, with the help of functions that make values.
 * A string's number is that of its token, and path 0 is the empty one.
 */
export function crateFile(describe) {
  const [tokens, chunks] = [[''], []];
  let size = 88;
  const put = (...parts) => parts.reduce((start, part) => (chunks.push(part), (size += part.length), start), size);
  const token = (text) => (tokens.includes(text) ? tokens.indexOf(text) : tokens.push(text) - 1);
  const inline = (type, bits) => u32(bits, 0x40000000 | (type << 16));
  const stored = (type, flags, ...parts) => u32(put(...parts), (flags << 24) | (type << 16));
  const [specs, fields, sets] = [[], [], []];
  const add = ([name, type, own, ...children], isLast) => {
    const spec = { element: type === 1 ? -token(name) : token(name), type, set: sets.length };
    const place = specs.push(spec) - 1;
    sets.push(...Object.entries(own).map(([key, value]) => fields.push([token(key), value]) - 1), -1);
    children.forEach((child, at) => add(child, at === children.length - 1));
    spec.jump = children.length > 0 ? (isLast ? -1 : specs.length - place) : isLast ? -2 : 0;
  };
  add(describe({ token, inline, stored }), true);
  const column = (key) => packedInts(specs.map((spec) => spec[key]));
  const [paths, text] = [packedInts(specs.map((_, at) => at + 1)), Buffer.from(`${tokens.join('\0')}\0`)];
  const sections = Object.entries({
    TOKENS: [u64(tokens.length, text.length), packed(text)],
    STRINGS: [u64(tokens.length), u32(...tokens.keys())],
    FIELDS: [
      u64(fields.length),
      packedInts(fields.map(([name]) => name)),
      packed(Buffer.concat(fields.map(([, value]) => value))),
    ],
    FIELDSETS: [u64(sets.length), packedInts(sets)],
    PATHS: [u64(specs.length, specs.length), paths, column('element'), column('jump')],
    SPECS: [u64(specs.length), paths, column('set'), column('type')],
  }).flatMap(([name, parts]) => [Buffer.from(name.padEnd(16, '\0')), u64(put(...parts), Buffer.concat(parts).length)]);
  const contents = put(u64(6), ...sections);
  return Buffer.concat([Buffer.from('PXR-USDC\0\x08\0\0\0\0\0\0'), u64(contents), Buffer.alloc(64), ...chunks]);
}
