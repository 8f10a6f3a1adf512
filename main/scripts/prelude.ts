export const PRELUDE_NAME = '<backlot>';

/**
 * Defines, inside QuickJS, what examples/scripts/backlot.d.ts declares. It is a function of the one way out, which
 * takes and gives JSON text. The engine trusts nothing that comes that way.
 */
export const PRELUDE = `(host, input) => {
  const { parse, stringify } = JSON;
  const call = (...request) => {
    const { result, error } = parse(host(stringify(request, (key, part) => {
      if (typeof part === 'number' && !isFinite(part)) throw new Error('A number is needed, not ' + part + '.');
      return part;
    })));
    if (error !== undefined) throw new Error(error);
    return result;
  };
  const show = (part) => {
    if (typeof part !== 'object' || part instanceof Error) return String(part);
    try { return stringify(part); } catch { return String(part); }
  };
  const handlers = { onError: [], onExit: [] };
  const register = (name) => (handler) => {
    if (typeof handler !== 'function') throw new TypeError(name + ' takes a function.');
    handlers[name].push(handler);
  };
  const print = (...parts) => void call('print', parts.map(show).join(' '));
  Object.assign(globalThis, { value: undefined }, parse(input), {
    command: (name, ...args) => call('command', name, args),
    run: (line) => call('run', line),
    items() {
      const all = call('command', 'ListItems', []);
      const byName = new Map(all.map((item) => [item.name, item]));
      for (const item of all) item.children = [];
      for (const item of all) {
        const parent = byName.get(item.parent) ?? null;
        Object.defineProperty(item, 'parent', { value: parent, enumerable: false });
        parent?.children.push(item);
      }
      return all;
    },
    tracks: (device) => call('command', 'GetTracks', [device]),
    print,
    console: { log: print, warn: print, error: print },
    wait: (seconds) => void call('wait', seconds),
    store: (key, value) => void call('store', key, stringify(value)),
    recall(key, fallback) {
      const json = call('recall', key);
      return json === undefined ? fallback : parse(json);
    },
    onError: register('onError'),
    onExit: register('onExit'),
  });
  // Given back before clean-up, which can then run even when the script has used up its memory.
  let reserve = new ArrayBuffer(2 ** 19);
  return {
    release() { reserve = null; },
    encode(result) {
      try { return stringify(result) ?? 'null'; } catch { return 'null'; }
    },
    cleanUp(message) {
      const handler = (message !== undefined && handlers.onError.pop()) || handlers.onExit.pop();
      handler?.(message);
      return handler !== undefined;
    },
  };
}`;
