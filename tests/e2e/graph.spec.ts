import { dragWire } from './graphGestures.ts';
import { expect, test } from './studio.ts';

test.use({ stageDrawn: false });

const TRAIT = 'ItemMotion:Camera';

test('a graph is edited by mouse and keyboard, and a refusal gives its reason', async ({ page, backlot }) => {
  await backlot.open();
  await backlot.run('AddNode', TRAIT, 'Vector', 100, 0);
  await backlot.run('AddNode', TRAIT, 'Split', -200, 0);
  await page.getByRole('tab', { name: 'Node Graph' }).click();
  const socket = (name) => page.getByRole('button', { name, exact: true });
  const position = async () => (await backlot.run('GetItem', 'Camera')).position;

  await page.getByLabel('Y of Vector1', { exact: true }).fill('2,5');
  await page.keyboard.press('Enter');
  await dragWire(page, 'Output Vector of Vector1', 'Input Position of Target');
  expect(await position()).toEqual([0, 2.5, 0]);
  await expect(page.getByLabel('Target', { exact: true })).toContainText('0.00  2.50  0.00');

  await socket('Output X of Split1').press('Enter');
  await socket('Input X of Vector1').press('Enter');
  await socket('Output Vector of Vector1').click();
  await socket('Input Vector of Split1').click();
  await expect(page.getByRole('alert').filter({ hasText: 'would close a loop' })).toBeVisible();

  await page.getByLabel('Vector1', { exact: true }).locator('header').click();
  await page.keyboard.press('Delete');
  await expect.poll(position).toEqual([0, 0, -1.5]);
  await backlot.menu('Edit', 'Undo');
  await expect.poll(position).toEqual([0, 2.5, 0]);
  expect((await backlot.run('GetGraph', TRAIT)).wires).toHaveLength(2);
});

test('nodes come from the Tab menu, a dropped wire and the clipboard', async ({ page, backlot }) => {
  await backlot.open();
  await page.getByRole('tab', { name: 'Node Graph' }).click();
  await page.keyboard.press('ControlOrMeta+Space');
  const canvas = page.getByRole('group', { name: 'Canvas' });
  const filter = page.getByRole('combobox', { name: /^Filter/ });
  const graph = () => backlot.run('GetGraph', TRAIT);

  await canvas.click({ position: { x: 30, y: 30 } });
  await page.keyboard.press('Tab');
  await filter.press('Tab');
  await expect(canvas).toBeFocused();
  await page.keyboard.press('Tab');
  await expect(page.getByLabel('Target', { exact: true })).toBeFocused();

  await canvas.hover({ position: { x: 20, y: 20 } });
  await page.keyboard.press('Tab');
  await filter.fill('urve');
  await expect(page.getByRole('listbox').getByRole('option')).toHaveCount(0);
  await page.getByRole('button', { name: 'Anywhere' }).click();
  await filter.press('Enter');
  await page.getByRole('button', { name: /^Point 2/ }).press('Shift+ArrowUp');
  await expect(page.getByLabel('Points of Curve1', { exact: true })).toHaveValue('0 0, 0.5 0.35, 1 1');

  const { x, y } = await canvas.boundingBox();
  await page.getByRole('button', { name: 'Input Value of Curve1' }).hover();
  await page.mouse.down();
  await page.mouse.move(x + 400, y + 250);
  await page.mouse.up();
  await expect(page.getByRole('option', { name: 'Split', exact: true })).toBeAttached();
  await expect(page.getByRole('option', { name: 'Vector Spring' })).toHaveCount(0);
  await filter.fill('time');
  await filter.press('Enter');
  await expect(page.getByLabel(/^Wire from .* of Time1 to Value of Curve1/)).toBeAttached();

  await canvas.press('ControlOrMeta+A');
  await page.keyboard.press('ControlOrMeta+X');
  await expect(page.getByLabel('Curve1', { exact: true })).toHaveCount(0);
  await page.keyboard.press('ControlOrMeta+V');
  await expect.poll(async () => (await graph()).wires).toMatchObject([{ from: 'Time1', to: 'Curve1' }]);
});

test('a node that is measured while the next edit is being drawn keeps its sockets', async ({ page, backlot }) => {
  // Holds back the first measurement of Time1.
  await page.addInitScript(() => {
    window.ResizeObserver = class extends ResizeObserver {
      constructor(report) {
        super((entries, observer) => {
          const held = !window.measure && entries.some(({ target }) => target.dataset.id === 'Time1');
          if (held) window.measure = () => report(entries, observer);
          else report(entries, observer);
        });
      }
    };
  });
  await backlot.open();
  await backlot.run('AddNode', TRAIT, 'Vector', 100, 0);
  await page.getByRole('tab', { name: 'Node Graph' }).click();
  await expect(page.getByLabel('X of Vector1', { exact: true })).toBeVisible();
  await backlot.run('AddNode', TRAIT, 'Time', -200, 0);
  await page.waitForFunction(() => window.measure);

  // A wire replaces its input's field. The observer runs after React has committed that, and before its effects.
  await page.getByLabel('X of Vector1', { exact: true }).evaluate((field) => {
    new MutationObserver((_, observer) => {
      if (field.isConnected) return;
      observer.disconnect();
      window.measure();
    }).observe(document.body, { childList: true, subtree: true });
  });
  await backlot.run('Connect', TRAIT, 'Time1', 'Time', 'Vector1', 'X');

  await expect(page.getByLabel('Wire from Time of Time1 to X of Vector1')).toBeAttached();
  await page.getByRole('button', { name: 'Fit', exact: true }).click();
  await dragWire(page, 'Output Time of Time1', 'Input Y of Vector1');
});

test('the view fits a new node as it appears, however late that is', async ({ page, backlot }) => {
  let held;
  await page.routeWebSocket(/\/rpc/, (socket) => {
    const engine = socket.connectToServer();
    socket.onMessage((text) => {
      if (held && JSON.parse(text).method === 'GetGraph') held.push(() => engine.send(text));
      else engine.send(text);
    });
  });
  await page.clock.install();
  await backlot.open();
  await page.getByRole('tab', { name: 'Node Graph' }).click();
  await expect(page.getByLabel('Target', { exact: true })).toBeVisible();
  await backlot.run('AddNode', TRAIT, 'Split', -200, 0);
  await expect(page.getByLabel('Split1', { exact: true })).toBeVisible();

  held = [];
  await page.getByRole('button', { name: 'Add node' }).click();
  await page.getByRole('option', { name: 'Time', exact: true }).click();
  await expect(page.getByRole('group', { name: 'Canvas' })).toBeFocused();
  await page.clock.fastForward(1000);
  const late = held;
  held = undefined;
  for (const send of late) send();
  await expect(page.getByLabel('Time1', { exact: true })).toBeInViewport({ ratio: 1 });
});

test('nodes can be pasted as soon as they are seen to be cut', async ({ page, backlot }) => {
  let cut;
  let answer;
  await page.routeWebSocket(/rpc/, (socket) => {
    const server = socket.connectToServer();
    socket.onMessage((text) => {
      if (JSON.parse(text).method === 'CutNodes') cut = JSON.parse(text).id;
      server.send(text);
    });
    server.onMessage((text) => {
      if (cut && typeof text === 'string' && JSON.parse(text).id === cut) answer = () => socket.send(text);
      else socket.send(text);
    });
  });
  await backlot.open();
  await backlot.run('AddNode', TRAIT, 'Time', 100, 0);
  await page.getByRole('tab', { name: 'Node Graph' }).click();
  const node = page.getByLabel('Time1', { exact: true });
  await node.locator('header').click();
  await page.keyboard.press('ControlOrMeta+X');
  await expect(node).toHaveCount(0);
  await page.keyboard.press('ControlOrMeta+V');
  await expect.poll(() => answer).toBeDefined();
  answer();
  await expect(node).toHaveCount(1);
});
