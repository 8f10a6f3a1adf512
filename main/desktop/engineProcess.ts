// The entry of the utility process.
import { untilStopped } from '../base/untilStopped.ts';
import { serveStudio } from '../server/serve.ts';
import { hostEngine } from './engineHost.ts';
import { fromLaunchArguments } from './launchArguments.ts';

const starting = serveStudio(fromLaunchArguments(process.argv.slice(2)));
void untilStopped(hostEngine(process.parentPort, starting, (code) => process.exit(code)));
