import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { MAX_DROP_BYTES } from '../../../core/protocol/messages.ts';
import { startServer } from '../../../main/server/server.ts';
import { startStudio } from '../../support/studio.ts';

test('keeps the latest drop for a caller with the token, within its folder and limit, until closing', async () => {
  const server = await startServer((await startStudio()).engine, 0);
  onTestFinished(() => server.close());
  const address = (drop, name) => `${server.url}/upload?${new URLSearchParams({ drop, name })}`;
  const headers = { Authorization: `Bearer ${server.token}` };
  const post = (drop, name) => fetch(address(drop, name), { method: 'POST', headers, body: 'text' });

  expect((await fetch(address('a', 'a.obj'), { method: 'POST', body: 'text' })).status).toBe(401);
  for (const name of ['', '..', '../a.obj', '..\\a.obj']) expect((await post('a', name)).status).toBe(400);
  const first = await (await post('a', 'Bühne 1.obj')).text();
  expect(readFileSync(first, 'utf8')).toBe('text');

  const large = request(address('a', 'b.obj'), {
    method: 'POST',
    headers: { ...headers, 'Content-Length': MAX_DROP_BYTES },
  });
  large.on('error', () => {}).flushHeaders();
  expect((await once(large, 'response'))[0].statusCode).toBe(413);
  large.destroy();

  const second = await (await post('b', 'a.obj')).text();
  expect([existsSync(first), existsSync(second)]).toEqual([false, true]);
  await server.close();
  expect(existsSync(second)).toBe(false);
});
