import { existsSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { UserError } from '../../core/base/errors.ts';
import { packageVersion } from '../base/paths.ts';
import { systemClock } from '../base/systemClock.ts';
import { untilStopped } from '../base/untilStopped.ts';
import { configFolder } from '../config/settings.ts';
import { startHidPort } from '../devices/hid/workerPort.ts';
import { simulatorKinds } from '../devices/kinds.ts';
import { serveStudio } from '../server/serve.ts';
import { decode } from './decode.ts';
import { diagnose } from './doctor.ts';
import { addExportCommand } from './exportCommand.ts';
import { openWindow } from './openWindow.ts';
import { runFile } from './runFile.ts';
import { send } from './send.ts';

function portOption(help: string): Option {
  return new Option('--port <n>', help).argParser((text) => {
    if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
    throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
  });
}

export function createProgram(): Command {
  const program = new Command('backlot')
    .description('A virtual studio: perform with live devices, record takes and export them.')
    .version(packageVersion())
    .option('--config-dir <dir>', "keep settings in this folder, not the user's")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      outputError: (text, write) =>
        write(
          `backlot: ${text
            .replace(/^error: /, '')
            .trim()
            .replace(/\n/g, ' ')}\n`,
        ),
    });
  const configDir = (): string | undefined => program.opts<{ configDir?: string }>().configDir;

  program
    .argument('[project]', 'the project to open; by default the last one, or the demo stage')
    .option('--browser', 'open a browser window and leave Electron alone')
    .action((project: string | undefined, { browser = false }: { browser?: boolean }) => {
      // A bare word that is no file is a mistyped subcommand, not a project to create.
      if (project !== undefined && /^[a-z]+$/i.test(project) && !existsSync(project)) {
        const names = program.commands.map((command) => command.name());
        throw new UserError(`"${project}" is neither a project nor a subcommand (${names.join(', ')}).`);
      }
      return openWindow({ project, configDir: configDir(), browser });
    });

  program
    .command('serve')
    .description('Run the engine alone. The first line printed is JSON with its url and token.')
    .argument('[project]', 'the project to open; a missing one is created empty')
    .addOption(portOption('the port on 127.0.0.1; 0 picks a free one').default(0))
    .action(async (project: string | undefined, { port }: { port: number }) => {
      const studio = await serveStudio({ project, port, configDir: configDir() });
      const stopped = untilStopped(studio.close);
      console.log(JSON.stringify({ url: studio.url, token: studio.token }));
      console.error(`Open ${studio.windowUrl}`);
      for (const { text } of studio.engine.workspace.notices.unread) console.error(text);
      await stopped;
    });

  program
    .command('send')
    .description('Run a command in the running studio and print the result as JSON.')
    .argument('<command...>', 'the command and its arguments; try ListCommands')
    .allowUnknownOption()
    .action(async (words: string[]) => console.log(JSON.stringify(await send(words, configFolder(configDir())))));

  program
    .command('run')
    .description('Run a script or a file of commands with no window.')
    .argument('<script>', 'a .js file, or else one command a line')
    .argument('[project]', 'the project to work in; by default a temporary one')
    .option('--args <word...>', 'what a script gets as args')
    .action((script: string, project: string | undefined, { args = [] }: { args?: string[] }) =>
      runFile(script, { project, args, configFolder: configFolder(configDir()) }),
    );

  program
    .command('simulate')
    .description('Run a simulated device that speaks the real protocol on loopback.')
    .argument(
      '<kind>',
      simulatorKinds
        .all()
        .map(({ kind }) => kind)
        .join(', '),
    )
    .addOption(
      portOption('the port on 127.0.0.1 to serve or send to; by default the usual one, and 0 picks a free one'),
    )
    .action(async (name: string, { port }: { port?: number }) => {
      const { kind, defaultPort, start, inStudioOnly } = simulatorKinds.get(name);
      if (inStudioOnly) throw new UserError(`That simulator runs inside the studio only: AddSimulator ${kind}`);
      const simulator = await start({ clock: systemClock, port: port ?? defaultPort });
      const stopped = untilStopped(() => simulator.close());
      console.log(JSON.stringify({ simulated: kind, address: simulator.address }));
      console.error(`This is a simulator, not hardware. In the studio: AddManager ${kind} ${simulator.address}`);
      await stopped;
    });

  program
    .command('decode')
    .description('Print a line of JSON for each report of a hid-recorder file: its raw fields and its tracks.')
    .argument('<file>', 'the recording, usually named .hid')
    .action((path: string) => decode(path));

  addExportCommand(program, () => configFolder(configDir()));

  program
    .command('doctor')
    .description('Check the installation and the HID devices, and say how to mend what does not work.')
    .action(async () => {
      const { lines, sound } = await diagnose(startHidPort(systemClock), process.platform);
      console.log(lines.join('\n'));
      if (!sound) process.exitCode = 1;
    });

  return program;
}
