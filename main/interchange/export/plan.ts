/** Works out an export's files from the project alone, without reading a sample. */
import { parse } from 'node:path';
import { UserError } from '../../../core/base/errors.ts';
import type { PlannedFileInfo } from '../../../core/commands/export.ts';
import type { ExportOptions } from '../../../core/export/options.ts';
import { passLabel, passOf } from '../../../core/project/passes.ts';
import type { Project } from '../../../core/project/project.ts';
import type { Item } from '../../../core/scene/item.ts';
import { frameAt, frameToSeconds, parseFrameRate, type FrameRate } from '../../../core/time/frameRate.ts';
import { isSameFile } from '../../base/files.ts';
import { itemsToExport, withAncestors } from './items.ts';
import { exportPaths, type NameValues } from './names.ts';
import { exportSources, playedTakes, type ExportSource } from './sources.ts';

export interface ExportRequest {
  project: string;
  /** Its last part may hold tokens. */
  path: string;
  options: ExportOptions;
}

export interface PlanRequest extends ExportRequest {
  /** The format holds one item a file. */
  single: boolean;
}

interface FrameRange {
  first: number;
  last: number;
  step: number;
  count: number;
}

export interface PlannedFile extends FrameRange {
  path: string;
  source: ExportSource;
  /** Parents first. */
  items: Item[];
  worldSpace: boolean;
  frameRate: FrameRate;
}

/** Over nine hours at 60 fps. */
const MAX_FRAMES = 2_000_000;
const MAX_FILES = 1000;
/** Items times frames, over all files. */
const MAX_POSES = 20_000_000;

/** The frames that cover the range, at the export's rate. */
function frameBounds({ scene }: Project, { takes }: ExportSource, { range }: ExportOptions, rate: FrameRate): number[] {
  if (typeof range === 'object') return [range.first, range.last];
  if (range === 'take' && takes.length === 0)
    throw new UserError("There is no recorded take to give the range. Use the timeline's.");
  const times =
    range === 'take'
      ? takes.flatMap(({ start, end }) => [start, end])
      : [scene.firstFrame, scene.lastFrame].map((frame) => frameToSeconds(frame, scene.frameRate));
  return [frameAt(Math.min(...times), rate), 0 - frameAt(-Math.max(...times), rate)];
}

function stepped([first, end]: number[], step = 1): FrameRange {
  if (end < first) throw new UserError(`The last frame, ${end}, comes before the first, ${first}.`);
  const count = Math.floor((end - first) / step) + 1;
  if (count > MAX_FRAMES)
    throw new UserError(`The range has ${count} frames, and an export takes at most ${MAX_FRAMES}.`);
  return { first, last: first + (count - 1) * step, step, count };
}

function nameValues(project: Project, path: string, file: FrameRange, source: ExportSource, items: Item[]): NameValues {
  const subject = items.length === 1 ? items[0] : source.item;
  const lead = source.takes.find(({ trait }) => project.traits[trait].item === subject?.id) ?? source.takes.at(0);
  const slated = source.pass ?? passOf(project, lead);
  const pass = slated ? passLabel(slated) : 0;
  // A trait's take that is asked for by its number is named by that number, and by its own labels.
  const { scene, shot } = (source.label === undefined || source.pass ? slated : lead) ?? project.scene.slate;
  const take = source.label ?? pass;
  const { first, last } = file;
  return { project: parse(path).name, scene, shot, take, pass, item: subject?.name ?? 'all', first, last };
}

/** Takes of one pass that would give the same file give it once. */
export function planExport(project: Project, request: PlanRequest): PlannedFile[] {
  const { options, single } = request;
  const frameRate = options.rate === undefined ? project.scene.frameRate : parseFrameRate(options.rate);
  const worldSpace = single || options.space === 'world';
  const planned = new Map<string, { file: Omit<PlannedFile, 'path'>; names: NameValues }>();
  let poses = 0;
  for (const source of exportSources(project, options)) {
    const range = stepped(frameBounds(project, source, options, frameRate), options.step);
    const chosen = itemsToExport(
      source.project,
      options.items ?? [],
      single,
      source.item && source.project.items[source.item.id],
    );
    const played = playedTakes(project, source.choice).map(({ id }) => id);
    for (const group of single ? chosen.map((item) => [item]) : [chosen]) {
      const key = JSON.stringify([
        source.item ? played : source.label,
        source.pass?.id,
        group.map(({ id }) => id),
        range,
      ]);
      if (planned.has(key)) continue;
      const items = worldSpace ? group : withAncestors(source.project, group);
      const names = nameValues(project, request.project, range, source, group);
      planned.set(key, { file: { ...range, source, items, worldSpace, frameRate }, names });
      poses += items.length * range.count;
      if (planned.size > MAX_FILES) throw new UserError(`An export writes at most ${MAX_FILES} files. Choose fewer.`);
      if (poses > MAX_POSES)
        throw new UserError(`An export holds at most ${MAX_POSES} frames of all its items together. Choose fewer.`);
    }
  }
  const entries = [...planned.values()];
  const paths = exportPaths(
    request.path,
    entries.map(({ names }) => names),
  );
  const own = paths.find((path) => isSameFile(path, request.project));
  if (own) throw new UserError(`${own} is the project itself. Choose another name.`);
  return entries.map(({ file }, index) => ({ ...file, path: paths[index] }));
}

export function describeFile({ path, count, first, last, items }: PlannedFile): PlannedFileInfo {
  return { path, frames: count, first, last, items: items.map(({ name }) => name) };
}
