import { newQuat, quatFromHpb } from '../../../core/math/rotation.ts';
import { PHONE_KIND } from '../../../core/phone/link.ts';
import type { Driver, ManagerHost, SimulatorKind } from '../kit/driver.ts';
import { metronome } from '../kit/metronome.ts';
import { simulatedCamera } from '../kit/simulatedCamera.ts';
import { deviceKey, Phone, type PhoneStudio } from './phone.ts';

const SAMPLES_PER_SECOND = 60;
const NO_SCREEN: PhoneStudio = { state: () => undefined, transport: async () => {}, changed: () => {} };

/** A hand-held phone with a slow zoom. It has no page, so nothing is served and there is no key to give away. */
export function simulatedPhone(host: ManagerHost): Driver {
  const phone = new Phone(host, NO_SCREEN, '', 0);
  const perform = (time: number, arrival: number): void => {
    const { pose, lens } = simulatedCamera(time);
    const [x, y, z, w] = quatFromHpb(newQuat(), pose, 3);
    phone.publish(
      {
        type: 'sample',
        time,
        source: 'webxr',
        position: [pose[0], pose[1], pose[2]],
        turn: [x, y, z, w],
        focalLength: lens[0],
        focusDistance: lens[1],
      },
      arrival,
    );
  };
  phone.setKey('');
  host.setHealth({ level: 'ok', status: 'performing' });
  perform(0, host.clock.now());
  return metronome(host.clock, SAMPLES_PER_SECOND, perform);
}

/** Its greeting tells the manager to perform instead of serving. */
export const phoneSimulator: SimulatorKind = {
  kind: PHONE_KIND,
  label: 'Simulated phone',
  defaultPort: 0,
  performer: deviceKey(0),
  inStudioOnly: true,
  start: async () => ({ address: '127.0.0.1', greeting: [], close: async () => {} }),
};
