import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { builtInNodeTypes } from '../core/graph/nodes/index.ts';
import { nodeReference } from '../core/graph/reference.ts';
import { builtInCommands } from '../main/commands/builtIn.ts';
import { commandReference } from '../main/commands/reference.ts';
import { root } from './support/files.ts';

const read = (page) => readFileSync(join(root, page), 'utf8');
const manual = readdirSync(join(root, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));

test('the command reference is up to date: run npm run docs', () => {
  expect(read('docs/commands.md')).toBe(commandReference(builtInCommands().describe()));
});

test('the node reference is up to date: run npm run docs', () => {
  expect(read('docs/nodes.md')).toBe(nodeReference(builtInNodeTypes().all()));
});

test('every link to a section leads to a heading', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = ['README.md', ...manual].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)\)/g)]
      .filter(([, file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor))
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('every link leads to a file, and the README lists every page', () => {
  const broken = ['README.md', ...manual].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]+)/g)]
      .map(([, target]) => join(dirname(page), target))
      .filter((target) => !existsSync(join(root, target))),
  );
  expect(broken).toEqual([]);
  expect(manual.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});
