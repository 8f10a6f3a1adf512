import { pino, type Logger } from 'pino';
import { builtInGraphMenus } from '../../core/graph/menus.ts';
import { builtInNodeTypes } from '../../core/graph/nodes/index.ts';
import type { Clock } from '../../core/time/clock.ts';
import type { CommandRunner } from '../base/commandRunner.ts';
import { Jobs } from '../base/jobs.ts';
import { Journal } from '../base/journal.ts';
import { Notices } from '../base/notices.ts';
import { Revisions } from '../base/revisions.ts';
import { Booth } from '../booth/booth.ts';
import type { Workspace } from '../commands/workspace.ts';
import type { Settings } from '../config/settings.ts';
import { DeviceHub } from '../devices/hub/hub.ts';
import { builtInManagerKinds } from '../devices/kinds.ts';
import { Phones } from '../devices/phone/phones.ts';
import { studioSimulators } from '../devices/simulatorThread.ts';
import { windowKind } from '../devices/window/manager.ts';
import { Windows } from '../devices/window/windows.ts';
import { ExportFormats } from '../interchange/export/exporters.ts';
import { LinkWatch } from '../interchange/following/linkWatch.ts';
import { RepeatedExport } from '../interchange/following/repeatedExport.ts';
import { Outputs } from '../outputs/outputs.ts';
import { Plugins } from '../plugins/plugins.ts';
import { Projects } from '../projects/projects.ts';
import { Scripts } from '../scripts/scripts.ts';
import { timecodeAt } from '../studio/timecode.ts';
import { builtInSections } from './settingsSections.ts';

export interface WorkspaceParts {
  clock: Clock;
  settings: Settings;
  log?: Logger;
  /** Whether the projects that it opens are remembered for the next start, and have rolling backups. */
  remember?: boolean;
  /** The kinds of manager that a new user starts with. */
  usualManagers?: readonly string[];
  /** False for work beside a running studio, whose receivers must not get a second stream. It follows no linked files. */
  resumeOutputs?: boolean;
}

/** Makes every part and joins them. Nothing is opened or started yet. */
export function assembleWorkspace(parts: WorkspaceParts, runner: CommandRunner): Workspace {
  const { clock, settings, log = pino({ enabled: false }), remember = false } = parts;
  const revisions = new Revisions();
  const journal = new Journal(clock);
  const notices = new Notices(journal, log);
  const warn = (text: string): void => notices.notify('warning', text);
  journal.added.on(() => revisions.revise('journal'));
  settings.changed.on((section) => {
    revisions.revise('settings');
    revisions.revise(`settings.${section}`);
  });
  const plugins = new Plugins(settings);
  plugins.warned.on((text) => {
    warn(text);
    revisions.revise('plugins');
  });

  const jobs = new Jobs();
  const nodeTypes = builtInNodeTypes();
  const managerKinds = builtInManagerKinds();
  const hub = new DeviceHub({ clock, settings, kinds: managerKinds, simulators: studioSimulators, warn });
  const projects = new Projects({
    studio: {
      clock,
      nodeTypes,
      jobs,
      notices,
      devices: hub,
      timecodeAt: (time, rate) => timecodeAt({ clock, settings, hub }, time, rate),
    },
    settings,
    notices,
    log,
    remember,
  });
  const shared = {
    clock,
    settings,
    log,
    runner,
    journal,
    notices,
    revisions,
    hub,
    projects,
    jobs,
    settingsSections: builtInSections(),
  };
  const windows = new Windows(clock);
  const phones = new Phones(shared);
  managerKinds.add(windowKind(windows));
  managerKinds.add(phones.kind);
  return {
    ...shared,
    nodeTypes,
    managerKinds,
    graphMenus: builtInGraphMenus(nodeTypes, () => hub.devices()),
    exportFormats: new ExportFormats(),
    windows,
    phones,
    plugins,
    booth: new Booth(shared),
    outputs: new Outputs(shared),
    scripts: new Scripts(shared),
    links: new LinkWatch(shared),
    repeatedExport: new RepeatedExport(shared),
    get session() {
      return projects.session;
    },
  };
}

/** Whatever runs commands stops first, and the devices last, so that a take under way is finished whole. */
export async function closeWorkspace(workspace: Workspace): Promise<void> {
  workspace.booth.close();
  workspace.phones.close();
  workspace.links.close();
  workspace.repeatedExport.stop();
  await workspace.projects.settled();
  // The jobs that finish takes are waited for, and not cancelled.
  await workspace.session.settled();
  await workspace.jobs.close();
  await workspace.scripts.close();
  await workspace.outputs.close();
  try {
    await workspace.projects.close();
  } finally {
    await workspace.hub.close();
    workspace.plugins.close();
    await workspace.settings.idle();
  }
}
