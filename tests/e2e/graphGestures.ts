import { expect } from '@playwright/test';

/** Drags a wire between two sockets, named like "Output XYZ of Device1" and "Input Position of Target". */
export async function dragWire(page, output, input) {
  const socket = (name) => page.getByRole('button', { name, exact: true });
  const wire = `Wire from ${output.replace('Output ', '')} to ${input.replace('Input ', '')}`;
  await socket(output).hover();
  await page.mouse.down();
  const { x, y, width, height } = await socket(input).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2, { steps: 4 });
  await page.mouse.up();
  await expect(page.getByLabel(wire)).toBeAttached();
}
