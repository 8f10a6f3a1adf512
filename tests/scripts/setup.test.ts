import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { stalePackages } from '../../scripts/setup.js';
import { summarise } from '../../scripts/testSummary.js';
import { root, scratchFolder } from '../support/files.ts';

test('a package is stale when it is of another version, or absent and not optional', () => {
  const folder = scratchFolder();
  const write = (path, value) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), JSON.stringify(value));
  };
  const version = '2.0.0';
  write('package-lock.json', {
    packages: { '': {}, current: { version }, old: { version }, absent: { version }, other: { optional: true } },
  });
  write('current/package.json', { version });
  write('old/package.json', { version: '1.0.0' });
  expect(stalePackages(folder)).toEqual(['old', 'absent']);
});

test('the lock file ties no one to a registry', () => {
  expect(readFileSync(join(root, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});

const vitest = (succeeded, ...statuses) => ({
  succeeded,
  report: { testResults: [{ assertionResults: statuses.map((status) => ({ status })) }] },
});

test('the summary adds up both runners', () => {
  const playwright = { succeeded: false, report: { stats: { expected: 3, unexpected: 2, flaky: 0, skipped: 1 } } };
  const summary = summarise(vitest(false, 'passed', 'passed', 'failed', 'skipped'), playwright);
  expect(summary).toEqual({ passed: 5, failed: 3, skipped: 2 });
});

test('a runner that fails outside its tests, or writes no report, is a failure', () => {
  expect(summarise(vitest(false, 'passed'), { succeeded: true })).toEqual({ passed: 1, failed: 2, skipped: 0 });
});
