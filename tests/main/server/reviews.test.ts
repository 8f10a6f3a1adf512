import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MAX_REVIEW_PART_BYTES } from '../../../core/protocol/review.ts';
import { startServer } from '../../../main/server/server.ts';
import { scratchFolder } from '../../support/files.ts';
import { startRig } from '../../support/rig.ts';

async function start() {
  const folder = scratchFolder();
  const studio = await startRig();
  const server = await startServer(studio.engine, 0);
  onTestFinished(() => server.close());
  const headers = { Authorization: `Bearer ${server.token}` };
  const post = async (step, query, body) => {
    const address = `${server.url}/review?${new URLSearchParams({ step, ...query })}`;
    const response = await fetch(address, { method: 'POST', headers, body });
    if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
    return response.text();
  };
  const begin = (name, more) => post('begin', { path: join(folder, name), first: -1, last: 0, ...more });
  return { folder, studio, server, headers, post, begin };
}

test('a video appears only when finished, and replaces a file only when asked', async () => {
  const { folder, post, begin } = await start();
  const path = join(folder, 'a.mp4');
  writeFileSync(path, 'old');
  await expect(begin('a.mp4')).rejects.toThrow('409 a.mp4 exists already.');
  const id = await begin('a.mp4', { replace: true });
  await post('write', { id, at: 0 }, '....body');
  await post('write', { id, at: 0 }, 'head');
  expect(readFileSync(path, 'utf8')).toBe('old');
  await post('finish', { id });
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['a.mp4'], 'headbody']);

  const late = await begin('b.webm');
  await post('write', { id: late, at: 0 }, 'new');
  writeFileSync(join(folder, 'b.webm'), 'made meanwhile');
  await expect(post('finish', { id: late })).rejects.toThrow('409');
  expect(readFileSync(join(folder, 'b.webm'), 'utf8')).toBe('made meanwhile');
});

test('a sequence that is cancelled, incomplete or abandoned leaves nothing', async () => {
  const { folder, server, post, begin } = await start();
  for (const end of [
    (id) => post('cancel', { id }),
    (id) => expect(post('finish', { id })).rejects.toThrow('a.-0001.png never arrived'),
    () => begin('b.png').then(() => server.close()),
  ]) {
    const id = await begin('a.png');
    await post('write', { id, at: 0 }, 'picture');
    await expect(post('write', { id, at: 1 }, 'picture')).rejects.toThrow('outside');
    await end(id);
    expect(readdirSync(folder)).toEqual([]);
  }
});

test('refuses no token, other files, bad ranges, large parts and a studio that is recording', async () => {
  const { studio, server, headers, begin } = await start();
  expect((await fetch(`${server.url}/review`, { method: 'POST' })).status).toBe(401);
  await expect(begin('a.backlot')).rejects.toThrow('ends in .mp4');
  await expect(begin('none/a.mp4')).rejects.toThrow('none does not exist');
  await expect(begin('a.png', { last: 1e9 })).rejects.toThrow('at most 100000 frames');
  const large = request(`${server.url}/review`, {
    method: 'POST',
    headers: { ...headers, 'Content-Length': MAX_REVIEW_PART_BYTES + 1 },
  });
  large.on('error', () => {}).flushHeaders();
  expect((await once(large, 'response'))[0].statusCode).toBe(413);
  large.destroy();
  await studio.run('RecordTake');
  studio.wand.perform(0.5, 60, (time) => ({ XYZ: [time, 0, 0] }));
  await expect(begin('a.mp4')).rejects.toThrow('Stop recording');
});
