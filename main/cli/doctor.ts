import { messageOf } from '../../core/base/errors.ts';
import type { HidInterface, HidPort } from '../../native/hid/port.ts';
import { UDEV_RULE_FILE, udevRule } from '../../native/hid/udev.ts';
import { packageVersion } from '../base/paths.ts';
import { refused, unavailable } from '../devices/hid/advice.ts';
import { chooseInterfaces, modelOf } from '../devices/hid/choose.ts';

const IGNORE = { report(): void {}, dropped(): void {}, ended(): void {} };

export interface Diagnosis {
  lines: string[];
  /** Whether both addons load. */
  sound: boolean;
}

/** What works on this computer, and what to do about the rest. It closes the port. */
export async function diagnose(port: HidPort, platform: NodeJS.Platform): Promise<Diagnosis> {
  const report = {
    lines: [`Backlot ${packageVersion()}`, `Node ${process.version} on ${platform} ${process.arch}`],
    sound: true,
  };
  await checkSqlite(report);
  const closed = await checkHid(report, port, platform).finally(() => port.close());
  if (platform === 'linux') report.lines.push('', ...installation(closed));
  return report;
}

async function checkSqlite(report: Diagnosis): Promise<void> {
  try {
    const { default: Database } = await import('better-sqlite3');
    const database = new Database(':memory:');
    report.lines.push(`better-sqlite3: works (SQLite ${database.prepare('SELECT sqlite_version()').pluck().get()})`);
    database.close();
  } catch (error) {
    report.sound = false;
    report.lines.push(`better-sqlite3: does not load. Install Backlot again. ${messageOf(error).split('\n')[0]}`);
  }
}

/** Returns the devices that could not be opened. */
async function checkHid(report: Diagnosis, port: HidPort, platform: NodeJS.Platform): Promise<HidInterface[]> {
  let all: HidInterface[];
  try {
    all = await port.list();
  } catch (error) {
    report.sound = false;
    report.lines.push(`node-hid: ${unavailable(error).advice}`);
    return [];
  }
  report.lines.push('node-hid: works', '', all.length > 0 ? 'HID devices:' : 'No HID device is connected.');
  const chosen = chooseInterfaces(all);
  const closed: HidInterface[] = [];
  const say = (entry: HidInterface, text: string): number =>
    report.lines.push(`  ${modelOf(entry)} ${entry.name.replace(/\p{Cc}/gu, ' ') || 'Unnamed'}: ${text}`);
  for (const entry of chosen) {
    try {
      await (await port.open(entry.path, IGNORE)).close();
      say(entry, `opens (${entry.path}, ${entry.descriptor ? 'with a' : 'no'} report descriptor)`);
    } catch (error) {
      closed.push(entry);
      const advice = platform === 'linux' ? `Install the rule below. The system said: ${messageOf(error)}` : undefined;
      say(entry, `cannot be opened. ${advice ?? refused(entry, error, platform).advice}`);
    }
  }
  for (const [model, [entry]] of Map.groupBy(all, modelOf)) {
    if (!chosen.some((other) => modelOf(other) === model)) say(entry, 'left alone (a keyboard, a mouse or the like)');
  }
  return closed;
}

function installation(closed: readonly HidInterface[]): string[] {
  return [
    'Linux lets only root open HID devices until a udev rule allows them. To install the rule, paste this into a shell:',
    '',
    `sudo tee ${UDEV_RULE_FILE} > /dev/null <<'END'`,
    ...udevRule(closed),
    'END',
    'sudo udevadm control --reload-rules && sudo udevadm trigger --subsystem-match=hidraw',
    '',
    'Then connect the device again. A running studio picks it up.',
  ];
}
