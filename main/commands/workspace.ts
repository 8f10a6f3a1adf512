import type { Logger } from 'pino';
import type { Registry } from '../../core/base/registry.ts';
import type { GraphMenu } from '../../core/graph/menus.ts';
import type { NodeTypes } from '../../core/graph/nodeType.ts';
import type { Clock } from '../../core/time/clock.ts';
import type { CommandRunner } from '../base/commandRunner.ts';
import type { Jobs } from '../base/jobs.ts';
import type { Journal } from '../base/journal.ts';
import type { Notices } from '../base/notices.ts';
import type { Revisions } from '../base/revisions.ts';
import type { Booth } from '../booth/booth.ts';
import type { ListedSection } from '../config/preferences.ts';
import type { Settings } from '../config/settings.ts';
import type { DeviceHub } from '../devices/hub/hub.ts';
import type { ManagerKind } from '../devices/kit/driver.ts';
import type { Phones } from '../devices/phone/phones.ts';
import type { Windows } from '../devices/window/windows.ts';
import type { ExportFormats } from '../interchange/export/exporters.ts';
import type { LinkWatch } from '../interchange/following/linkWatch.ts';
import type { RepeatedExport } from '../interchange/following/repeatedExport.ts';
import type { Outputs } from '../outputs/outputs.ts';
import type { Plugins } from '../plugins/plugins.ts';
import type { Projects } from '../projects/projects.ts';
import type { Scripts } from '../scripts/scripts.ts';
import type { Session } from '../studio/session.ts';

/** Everything that commands act on: what belongs to the user, and the one open project. */
export interface Workspace {
  readonly clock: Clock;
  readonly settings: Settings;
  readonly log: Logger;
  readonly runner: CommandRunner;
  readonly jobs: Jobs;
  readonly journal: Journal;
  readonly notices: Notices;
  readonly revisions: Revisions;
  readonly settingsSections: Registry<ListedSection>;
  readonly nodeTypes: NodeTypes;
  readonly graphMenus: Registry<GraphMenu>;
  readonly managerKinds: Registry<ManagerKind>;
  readonly exportFormats: ExportFormats;
  readonly hub: DeviceHub;
  readonly windows: Windows;
  readonly phones: Phones;
  readonly projects: Projects;
  /** That of the open project. Throws once the studio is closed. */
  readonly session: Session;
  readonly booth: Booth;
  readonly outputs: Outputs;
  readonly scripts: Scripts;
  readonly plugins: Plugins;
  readonly links: LinkWatch;
  readonly repeatedExport: RepeatedExport;
}
