import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import releaseVariant from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSSyncVariant,
} from 'quickjs-emscripten-core';
import type { Outcome, Task } from './messages.ts';
import { PRELUDE, PRELUDE_NAME } from './prelude.ts';

const PAGES_PER_MEGABYTE = 16;
/** What QuickJS needs to start. About half is its own, so the limit is given that much more. */
const BASE_MEGABYTES = 16;
const MAX_MESSAGE_LENGTH = 2 ** 20;

export interface Host {
  call(request: string): Outcome;
  stopped(): boolean;
  /** Lifts a stop and gives its reason, if there was one. */
  beginCleanUp(): string | undefined;
}

/** Node's types leave it out. */
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  Memory: new (pages: { initial: number; maximum: number }) => object;
};

const wasmModule = await WebAssembly.compile(
  await readFile(createRequire(import.meta.url).resolve('@jitl/quickjs-wasmfile-release-sync/wasm')),
);

/** Each run has a memory of its own, whose size is the limit. It is dropped whole, so no handle needs freeing. */
async function newContext({ memoryMegabytes, stackKilobytes }: Task): Promise<QuickJSContext> {
  const wasmMemory = new WebAssembly.Memory({
    initial: BASE_MEGABYTES * PAGES_PER_MEGABYTE,
    maximum: (BASE_MEGABYTES / 2 + memoryMegabytes) * PAGES_PER_MEGABYTE,
  });
  const variant = newVariant(releaseVariant as unknown as QuickJSSyncVariant, { wasmModule, wasmMemory });
  const context = (await newQuickJSWASMModuleFromVariant(variant)).newContext();
  context.runtime.setMaxStackSize(stackKilobytes * 1024);
  return context;
}

/** The innermost place in the user's own code, and what went wrong there. */
function explain(thrown: unknown, task: Task): { place: string; cause: string } {
  const { name, message, stack } = Object(thrown) as Record<string, unknown>;
  const frames = String(stack).matchAll(/^\s*at (?:[^\n]*? \()??file:(\d+):(\d+)/gm);
  const [, index, line] = frames.next().value ?? [];
  const source = task.sources[Number(index)];
  const place = source ? `${source.name}, line ${line}` : task.sources[task.sources.length - 1].name;
  // With no memory left even for an error, QuickJS throws null.
  if (thrown === null || thrown === '' || message === 'out of memory') {
    return { place, cause: `It went over the memory limit of ${task.memoryMegabytes} MB.` };
  }
  if (message === 'stack overflow') {
    return { place, cause: `It went over the stack limit of ${task.stackKilobytes} kB.` };
  }
  const text = typeof thrown === 'object' ? String(message ?? JSON.stringify(thrown)) : String(thrown);
  const cause = typeof name === 'string' && name !== 'Error' ? `${name}: ${text}` : text;
  return { place, cause: cause.slice(0, 2000).replace(/\s*\n\s*/g, ' ') };
}

export async function runInSandbox(task: Task, host: Host): Promise<Outcome> {
  const vm = await newContext(task);
  const tooLong = `A call or a result takes at most ${MAX_MESSAGE_LENGTH} characters.`;
  const wayOut = vm.newFunction('host', (handle) => {
    const request = vm.getString(handle);
    return vm.newString(JSON.stringify(request.length > MAX_MESSAGE_LENGTH ? { error: tooLong } : host.call(request)));
  });
  const input = vm.newString(JSON.stringify({ value: task.value, args: task.args }));
  const hooks = vm.callFunction(vm.evalCode(PRELUDE, PRELUDE_NAME).unwrap(), vm.undefined, wayOut, input).unwrap();
  const [release, encode, cleanUp] = ['release', 'encode', 'cleanUp'].map((name) => vm.getProp(hooks, name));
  vm.runtime.setInterruptHandler(host.stopped);

  let thrown: QuickJSHandle | undefined;
  let last = vm.undefined;
  for (const [index, { code }] of task.sources.entries()) {
    const evaluated = vm.evalCode(code, `file:${index}`, { type: 'global' });
    thrown = evaluated.error ?? vm.runtime.executePendingJobs().error;
    if (evaluated.error || thrown) break;
    const state = vm.getPromiseState(evaluated.value);
    if (state.type === 'rejected') thrown = state.error;
    if (thrown) break;
    last = state.type === 'fulfilled' ? state.value : vm.undefined;
  }
  const encoded = thrown ? undefined : vm.callFunction(encode, vm.undefined, last);
  const json = encoded && !encoded.error ? vm.getString(encoded.value) : 'null';

  const stop = host.beginCleanUp();
  vm.callFunction(release, vm.undefined);
  const failure = thrown && explain(vm.dump(thrown), task);
  const cause = stop ?? failure?.cause ?? (json.length > MAX_MESSAGE_LENGTH ? tooLong : undefined);
  const errors = cause === undefined ? [] : [`${failure?.place ?? task.sources.at(-1)?.name}: ${cause}`];

  const message = errors.length > 0 ? vm.newString(errors[0]) : vm.undefined;
  let cleanUpFailure: string | undefined;
  for (;;) {
    const step = vm.callFunction(cleanUp, vm.undefined, message);
    if (step.error) {
      const { place, cause: why } = explain(vm.dump(step.error), task);
      cleanUpFailure ??= `Clean-up failed in ${place}: ${why}`;
    } else if (!vm.dump(step.value)) break;
  }
  if (cleanUpFailure) errors.push(cleanUpFailure);
  return errors.length > 0 ? { error: errors.join(' ') } : { result: JSON.parse(json) };
}
