#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { bundledNode, holdLifeline, nodeIsModern, relaunch } from './modernNode.js';

const cli = new URL('../dist/cli.js', import.meta.url);

function fail(message) {
  console.error(`backlot: ${message}`);
  process.exit(1);
}

if (!existsSync(cli)) fail('This copy has not been built. Run "npm install" in its folder.');

if (nodeIsModern) {
  holdLifeline();
  await import(cli.href);
} else {
  const node =
    bundledNode() ??
    fail(`Node ${process.versions.node} is too old and the optional "node" package is missing. Use Node 22 or newer.`);
  process.exitCode = await relaunch(node, process.argv.slice(1)).catch((error) =>
    fail(`Node 24 could not be started (${error.message}). Use Node 22 or newer.`),
  );
}
