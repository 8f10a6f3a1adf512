import { resolve } from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../../core/base/errors.ts';
import { exportOptionsSchema, NAME_TOKENS, TARGETS, UNITS, type ExportOptions } from '../../core/export/options.ts';
import { exportProject } from '../interchange/export/exportProject.ts';
import { exportFormatsFor } from './exportFormats.ts';

type Flags = Partial<
  Record<'search' | 'passSearch' | 'space' | 'range' | 'step' | 'rate' | 'units' | 'preset' | 'reduce', string>
> &
  Partial<Record<'item' | 'pass' | 'take' | 'trait' | 'performance', string[]>> & {
    allPerformances?: boolean;
    allPasses?: boolean;
    startAtZero?: boolean;
  };

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function takeOf(text: string): { trait: string; number: number } {
  const [, trait, number] = /^(.+):([1-9]\d{0,8})$/s.exec(text) ?? [];
  if (!trait) throw new UserError(`--take is a trait and a number, such as ItemMotion:Camera:3, not "${text}".`);
  return { trait, number: Number(number) };
}

function toleranceOf(text: string): ExportOptions['reduce'] {
  const [, millimetres, degrees] = /^(\d*\.?\d+)(?:mm)?, ?(\d*\.?\d+)(?:deg|°)?$/i.exec(text.trim()) ?? [];
  if (!degrees) throw new UserError(`--reduce is millimetres and degrees, such as 0.5,0.05, not "${text}".`);
  return { millimetres: Number(millimetres), degrees: Number(degrees) };
}

function optionsOf({
  item,
  pass,
  allPasses,
  take = [],
  trait = [],
  performance,
  allPerformances,
  ...flags
}: Flags): ExportOptions {
  const takes = [...take.map(takeOf), ...trait.map((name) => ({ trait: name }))];
  const [, first, last] = /^(-?\d+)(?:\.\.|[-:])(-?\d+)$/.exec(flags.range ?? '') ?? [];
  const { data, error } = exportOptionsSchema.safeParse({
    ...flags,
    items: item,
    passes: allPasses ? 'all' : pass,
    takes: takes.length > 0 ? takes : undefined,
    performances: allPerformances ? 'all' : performance,
    range: first ? { first: Number(first), last: Number(last) } : flags.range,
    reduce: flags.reduce === undefined ? undefined : toleranceOf(flags.reduce),
    step: flags.step === undefined ? undefined : Number(flags.step),
  });
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new UserError(`Cannot use the given ${String(path[0])}. ${message}.`);
}

export function addExportCommand(program: Command, configFolder: () => string): void {
  program
    .command('export')
    .description("Export a project's chosen takes, or others. The extension picks the format.")
    .argument('<project>')
    .argument('<out>', `the file to write; its name may hold ${NAME_TOKENS.map((token) => `{${token}}`).join(' ')}`)
    .option('--item <name>', 'an item to export; may be repeated, as may the next four', collect)
    .option('--pass <slate>', 'a whole take, such as 12/B/9.1, or 9 in the present shot', collect)
    .option('--take <trait:n>', "one trait's take, with those recorded beside it", collect)
    .option('--trait <name>', 'all takes of a trait', collect)
    .option('--performance <name>', 'a performance', collect)
    .option('--all-passes', 'every whole take and version')
    .option('--pass-search <words>', 'the whole takes and versions that match')
    .option('--all-performances', 'every performance')
    .option('--search <words>', "the takes that match, such as '***' or scene:12")
    .option('--space <space>', 'hierarchy (the default), or world to bake parents in')
    .option('--range <range>', "timeline (the default), take, or frames at the export's rate such as -10..120")
    .option('--step <n>', 'write every nth frame')
    .option('--reduce <mm,degrees>', 'leave out keys while every frame stays this near, such as 0.5,0.05')
    .option('--start-at-zero', "put a glTF file's first frame at time 0")
    .option('--rate <fps>', "another rate than the project's, such as 25, 23.976 or 30000/1001")
    .option('--units <unit>', UNITS.join(', '))
    .option('--preset <target>', `format, units and space for ${TARGETS.join(', ')}`)
    .action(async (project: string, path: string, flags: Flags) => {
      const request = { project: resolve(project), path, options: optionsOf(flags) };
      const formats = await exportFormatsFor(path, configFolder());
      const abort = new AbortController();
      const cancel = (): void => abort.abort(new UserError('The export was cancelled.'));
      process.once('SIGINT', cancel);
      try {
        const { files, notes } = await exportProject(request, { signal: abort.signal, progress() {} }, formats);
        console.log([...files.map((file) => `Wrote ${file.frames} frames to ${file.path}.`), ...notes].join('\n'));
      } finally {
        process.off('SIGINT', cancel);
      }
    });
}
