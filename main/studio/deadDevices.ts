import { nameKey } from '../../core/base/names.ts';
import type { Dispose } from '../../core/base/signal.ts';
import type { DeadDevice } from '../../core/devices/dead.ts';
import { recordingWarnings } from '../../core/project/recordingWarnings.ts';
import type { TraitRunner } from './evaluation/traitRunner.ts';
import type { Session } from './session.ts';
import { isArmed } from './sourceRule.ts';

/** The devices that graphs read and that give nothing now. */
export function deadDevicesOf({ project, studio: { runners }, devices }: Session): DeadDevice[] {
  const readers = new Map<string, { name: string; direct: Set<TraitRunner> }>();
  for (const runner of runners.ordered) {
    for (const { device: name } of runner.graph?.feeds ?? []) {
      const entry = readers.get(nameKey(name)) ?? { name, direct: new Set() };
      readers.set(nameKey(name), entry);
      entry.direct.add(runner);
    }
  }
  const armed = ({ trait }: TraitRunner): boolean => isArmed(project, trait);
  return [...readers].flatMap(([key, { name, direct }]) => {
    const trouble = devices.faultOf(name);
    if (!trouble) return [];
    // A trait that plays a take passes nothing of its device on to those that read it.
    const passedOn = [...direct].some((runner) => runner.running || armed(runner));
    const fed = passedOn ? (runners.fedBy(key) ?? []) : [...direct];
    return {
      ...trouble,
      traits: fed.map(({ trait }) => trait.id),
      armed: fed.filter(armed).map(({ trait }) => trait.id),
    };
  });
}

/** Warns when a recording is asked for, however that is done, and again of what has died by the time it begins. */
export function warnOfDeadDevices(session: Session, warn: (text: string) => void): Dispose {
  const { studio } = session;
  const told = new Set<string>();
  let stage = 'idle';
  return studio.changed.on(() => {
    const before = stage;
    stage = studio.recording.active ? 'recording' : studio.cued ? 'cued' : 'idle';
    // Later, so that the moment between a countdown and its take is no stop.
    if (stage === 'idle' && told.size > 0) queueMicrotask(() => stage === 'idle' && told.clear());
    if (stage === 'idle' || stage === before) return;
    for (const text of recordingWarnings(session.project, deadDevicesOf(session), (trait) => studio.covers(trait))) {
      if (!told.has(text)) warn(text);
      told.add(text);
    }
  });
}
