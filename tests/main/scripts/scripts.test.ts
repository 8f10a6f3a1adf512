import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { GRACE_SECONDS } from '../../../main/scripts/thread.ts';
import { startStudio } from '../../support/studio.ts';

async function scripting() {
  const studio = await startStudio();
  const { journal, jobs } = studio.engine.workspace;
  const output = () => journal.entries.filter(({ kind }) => kind === 'output').map(({ text }) => text);
  return {
    ...studio,
    jobs,
    output,
    js: (...args) => studio.run('RunScriptText', ...args),
    names: async () => (await studio.run('ListItems')).map(({ name }) => name),
    /** Starts a script and resolves once it has printed "go" and has its answer. */
    async begin(code) {
      const going = new Promise((resolve) => journal.added.on(({ text }) => text === 'go' && setImmediate(resolve)));
      const ended = studio.run('RunScriptText', code).catch((error) => error.message);
      await going;
      return { ended };
    },
    save(name, text) {
      mkdirSync(join(studio.folder, 'config', 'scripts'), { recursive: true });
      writeFileSync(join(studio.folder, 'config', 'scripts', name), text);
    },
  };
}

test('a script runs commands, walks items, reads tracks and is one step of Undo', async () => {
  const { js, run, names, output, addDevice } = await scripting();
  (await addDevice('Wand')).send({ Fader: 0.25 });
  const code = `command('AddNull', 'A b'); run('AddCamera Cam'); run('ParentItem "A b"');
    const [root, child] = items();
    print(root.children[0].name, child.parent.name, value);
    tracks('Wand').Fader`;
  expect(await js(code, [1, 2])).toBe(0.25);
  expect(output()).toEqual(['Cam A b [1,2]']);
  await run('Undo');
  expect(await names()).toEqual([]);
  expect(await js('[typeof root, typeof require, typeof process, typeof fetch].join()')).toBe(
    Array(4).fill('undefined').join(),
  );
});

test.each([
  ['\n\nnope()', /^Script, line 3: ReferenceError: .*nope/],
  ['\nlet = = 1', /^Script, line 2: SyntaxError/],
  ['function f() {\n  command("AddNul", "A");\n}\nf()', /^Script, line 2: .*Did you mean "AddNull"/],
  ['command("GoToFrame", 0 / 0)', /line 1: A number is needed, not NaN/],
  ['wait("soon")', /line 1: wait takes a number/],
  ['throw "no"', /^Script: no$/],
  ['(async () => {\nawait 1;\nthrow new Error("late") })()', /line 3: late/],
  ['function f() { f() } f()', /stack limit of 512 kB/],
  ['eval("(".repeat(1e5))', /stack limit/],
  ['const a = []; for (;;) a.push(new Uint8Array(1e6))', /memory limit of 64 MB/],
  ['let a; for (;;) a = { a }', /memory limit of 64 MB/],
  ['for (;;) try { print("x".repeat(1e5)) } catch {}', /output limit of 1000 kB/],
  ['store("big", "x".repeat(3e5))', /at most 200000 characters/],
])('%j fails clearly, cleans up and leaves the next script unharmed', async (code, message) => {
  const { js, names } = await scripting();
  await expect(js(`onExit(() => run('AddNull Exit')); ${code}`)).rejects.toThrow(message);
  expect(await names()).toEqual(code.includes('let =') ? [] : ['Exit']);
  expect(await js('6 * 7')).toBe(42);
});

test('an endless loop costs no sample, holds up no other script, and cleans up after its time', async () => {
  const { begin, js, type, addDevice, clock, output, run } = await scripting();
  const wand = await addDevice('Wand');
  await type('AddNull N\nLastFrame 3000');
  const trait = await run('AddTrait', 'N', 'Motion');
  await run('LinkTrack', 'Wand', 'XYZ', trait, 'Position');
  await run('SetTrait', trait, 'rec', 'on');
  const { ended } = await begin('onError(print); onExit(() => print("exit")); print("go");\nfor (;;) {}');
  await type('Record on\nPlayForward');
  wand.perform(2, 120, (time) => ({ XYZ: [time, 0, 0] }));
  expect(await js('1 + 1')).toBe(2);
  await run('Pause');
  // A take begins with the pose at its start.
  expect((await run('ListTakes', trait)).at(-1)).toMatchObject({ samples: 1 + 241 });
  clock.advance(8.5);
  const message = await ended;
  expect(message).toMatch(/^Script.*: It went over the time limit of 10 s.$/);
  expect(output()).toEqual(['go', message, 'exit']);
});

test('waiting does not count as time, and a cancelled wait cleans up', async () => {
  const { begin, run, jobs, clock, names } = await scripting();
  const after = vi.spyOn(clock, 'after');
  const { ended } = await begin('onExit(() => run("AddNull Exit")); print("go");\nwait(1000)');
  await vi.waitFor(() => expect(after).toHaveBeenCalledWith(1000, expect.anything()), 20_000);
  clock.advance(500);
  await run('CancelJob', jobs.list()[0].id);
  expect(await ended).toBe('Script, line 2: It was cancelled.');
  expect(await names()).toEqual(['Exit']);
});

test('endless clean-up is ended too', async () => {
  const { begin, js, clock } = await scripting();
  const { ended } = await begin('onExit(() => { print("go"); for (;;) {} })');
  clock.advance(GRACE_SECONDS);
  expect(await ended).toBe('Script: Its clean-up took more than 5 s.');
  expect(await js('1')).toBe(1);
});

test('runs of one script keep their order, and stored values outlast a restart', async () => {
  const { js, reopen } = await scripting();
  await Promise.all([1, 2, 3].map((value) => js('store("__proto__", [...recall("__proto__", []), value])', value)));
  const again = await reopen();
  expect(await again.run('RunScriptText', 'recall("__proto__")')).toEqual([1, 2, 3]);
  expect(await again.run('RunScriptText', 'store("__proto__"); recall("__proto__", "gone")')).toBe('gone');
});

test('libraries load first, and their errors name them', async () => {
  const { save, run } = await scripting();
  save('my (lib).js', 'const twice = (x) => 2 * x;\nfunction bad() { null.x }');
  save('Main.JS', 'args[1] ? bad() : twice(value)');
  await run('SetSetting', 'scripts', 'Libraries', 'my (lib)');
  expect(await run('RunScript', 'main', '21')).toBe(42);
  await expect(run('RunScript', 'main', 1, 'fail')).rejects.toThrow('my (lib).js, line 2: TypeError');
});

test('a command file is checked first, is one step of Undo and cannot call itself for ever', async () => {
  const { save, run, names } = await scripting();
  save('bad.txt', 'AddNull A\nPosition 1');
  save('inner.js', 'run("AddNull B")');
  save('good.txt', 'AddNull A\nRunScript inner\nAddNull C');
  save('self.txt', 'RunScript self');
  await expect(run('RunScript', 'bad')).rejects.toThrow('bad.txt, line 2: Position needs y');
  await run('RunScript', 'good');
  expect(await names()).toEqual(['A', 'B', 'C']);
  await run('Undo');
  expect(await names()).toEqual([]);
  await expect(run('RunScript', 'self')).rejects.toThrow('at most 8 deep');
});
