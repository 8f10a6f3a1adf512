import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { StudioOptions } from './messages.ts';

const PROJECT = '--project=';
const CONFIG_DIR = '--config-dir=';

/** Each option is one word, because Chromium reorders switches and their neighbours. */
export function toLaunchArguments({ project, configDir }: StudioOptions): string[] {
  return [...(project ? [PROJECT + resolve(project)] : []), ...(configDir ? [CONFIG_DIR + resolve(configDir)] : [])];
}

/** Reads our own switches, or the path or file URL that a file manager passes on a double-click. */
export function fromLaunchArguments(args: string[]): StudioOptions {
  const valueOf = (name: string): string | undefined => args.find((arg) => arg.startsWith(name))?.slice(name.length);
  const clicked = args.find((arg) => !arg.startsWith('-') && /\.backlot$/i.test(arg));
  const project = valueOf(PROJECT) ?? (clicked?.startsWith('file:///') ? fileURLToPath(clicked) : clicked);
  const configDir = valueOf(CONFIG_DIR);
  return { project: project && resolve(project), configDir: configDir && resolve(configDir) };
}
