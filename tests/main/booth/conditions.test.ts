import { expect, test } from 'vitest';
import { startBooth, tap } from '../../support/booth.ts';

const [ONE, TWO, THREE, FOUR] = [1, 2, 3, 4].map((frame) => `GoToFrame ${frame}`);

test('press and release fire once each, however many samples repeat them', async () => {
  const { add, play } = await startBooth();
  await add('A', 'press', ONE);
  await add('A', 'release', TWO);
  expect(await play({ A: 1 }, { A: 1 }, 5, { A: 1 })).toEqual([ONE]);
  expect(await play({ A: 0 }, { A: 0 })).toEqual([TWO]);
});

test('a hold fires at once, then repeats until it is let go', async () => {
  const { add, play } = await startBooth();
  await add('A', 'hold', ONE, { seconds: 0.5, repeat: 0.25 });
  expect(await play({ A: 1 }, 0.49)).toEqual([ONE]);
  expect(await play(0.02, 0.25, 0.25)).toEqual([ONE, ONE, ONE]);
  expect(await play({ A: 0 }, 5)).toEqual([]);
});

test('a press, a long press, a double press and a chord share a button', async () => {
  const { add, play } = await startBooth();
  await add('A', 'press', ONE);
  await add('A', 'long', TWO);
  await add('A', 'double', THREE);
  await add('A', 'chord', FOUR, { chord: ['B'] });
  await add('B', 'press', ONE);
  expect(await play(...tap('A'), 1)).toEqual([ONE]);
  expect(await play({ A: 1 }, 0.59)).toEqual([]);
  expect(await play(0.02, 3, { A: 0 }, 1)).toEqual([TWO]);
  expect(await play(...tap('A'), 0.1, ...tap('A'), 1)).toEqual([THREE]);
  expect(await play(...tap('A'), 0.31, ...tap('A'), 1)).toEqual([ONE, ONE]);
  expect(await play({ B: 1 }, 0.1, { A: 1 }, 2, { B: 0 }, { A: 0 }, 1)).toEqual([FOUR]);
  expect(await play({ A: 1, B: 1 }, { A: 0, B: 0 }, 1)).toEqual([FOUR]);
});

test('one noisy flick fires once, on its component and in its direction', async () => {
  const { add, play } = await startBooth();
  await add('Cap', 'threshold', ONE, { component: 2 });
  await add('Cap', 'threshold', TWO, { component: 2, direction: 'below', threshold: -0.2 });
  const flick = (...values) => values.map((z) => ({ Cap: [0, 0, z] }));
  expect(await play({ Cap: [1, -1, 0] })).toEqual([]);
  expect(await play(...flick(0.49, 0.51, 0.48, 0.52, 1, 0.3, 0.55, 0))).toEqual([ONE]);
  expect(await play(...flick(-0.21, -0.19, -0.22, 0, -0.3, 0))).toEqual([TWO, TWO]);
});

test('a value change is rate-limited, ends on the newest value and is one step of Undo', async () => {
  const { add, play, run } = await startBooth();
  await run('AddNull', 'Prop');
  await add('Fader', 'change', 'Position $value 0 0 Prop', { seconds: 0.1 });
  const x = async () => (await run('GetItem', 'Prop')).position[0];
  const sweep = Array.from({ length: 20 }, (_, index) => [{ Fader: (index + 1) / 20 }, 0.012]).flat();
  expect(await play(...sweep, 1)).toHaveLength(4);
  expect(await x()).toBe(1);
  await play({ Fader: 0.5 }, 1);
  await run('Undo');
  expect(await x()).toBe(1);
  await run('Undo');
  expect(await x()).toBe(0);
});

test("a vector's three numbers can be arguments", async () => {
  const { add, play, run } = await startBooth();
  await run('AddNull', 'Prop');
  await add('Cap', 'change', 'Position $x $y $z Prop');
  await play({ Cap: [0, 0.5, -1] });
  expect((await run('GetItem', 'Prop')).position).toEqual([0, 0.5, -1]);
});

test('a shifted control takes the button from the plain one, for the whole press', async () => {
  const { add, play } = await startBooth();
  await add('A', 'press', ONE);
  await add('A', 'release', THREE);
  await add('A', 'press', TWO, {}, await add('Shift', 'press'));
  expect(await play(...tap('A'))).toEqual([ONE, THREE]);
  expect(await play({ Shift: 1 }, { A: 1 }, { Shift: 0 }, { A: 0 })).toEqual([TWO]);
  expect(await play({ Shift: 1, A: 1 }, { Shift: 0, A: 0 })).toEqual([TWO]);
  expect(await play({ A: 1 }, { Shift: 1 }, { A: 0 })).toEqual([ONE, THREE]);
});

test('a latched mode lasts until its next press, through edits of other controls', async () => {
  const { add, play, rows } = await startBooth();
  await add('A', 'press', TWO, {}, await add('B', 'press', undefined, { latch: true }));
  await play(...tap('B'));
  await add('A', 'press', ONE);
  expect((await rows())[0].open).toBe(true);
  expect(await play(...tap('A'), ...tap('B'), ...tap('A'))).toEqual([TWO, ONE]);
});

test.each(['press', 'release', 'hold', 'long', 'double', 'threshold', 'change'])(
  '%s does not fire because a device comes or goes with a button down',
  async (condition) => {
    const { add, play, pad, run } = await startBooth();
    await add('A', condition, ONE);
    await play({ A: 1 });
    pad.port().release();
    expect(await play(0.1, { A: 1 }, { A: 1 }, 2)).toEqual([]);
    await run('EnableDevice', 'Pad', 'off');
    await run('EnableDevice', 'Pad', 'on');
    expect(await play({ A: 1 }, 2)).toEqual([]);
    await play({ A: 0 });
    expect(await play(...tap('A'), ...tap('A'), { A: 1 }, 1)).toContain(ONE);
  },
);
