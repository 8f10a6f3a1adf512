/** A device with an analytic motion, on a network and a computer that misbehave to order. */
import { ManualClock } from '../../core/time/clock.ts';
import { POSE_TRACKS, startStudio } from './studio.ts';

export const CAM = 'ItemMotion:Cam';

/** Up to 1.3 m/s and 2 m/s². */
export const motion = (t) => [Math.sin(t) + 0.3 * t, 0.3 * Math.sin(2 * t + 1), 0.5 * Math.cos(1.5 * t)];

/** Time can pass on it with no timer running, as it does for a process that is stopped. */
export class StallingClock extends ManualClock {
  woke = 0;

  now() {
    return Math.max(super.now(), this.woke);
  }
}

const within = ({ from, seconds }, time) => time >= from && time < from + seconds;

/** When each packet reaches the engine. `troubles` are `{kind, from, seconds}`. */
function packetsOf({ rate, phase = 0.0031 }, troubles, until) {
  const packets = [];
  for (let index = 0; phase + index / rate < until; index++) {
    const sent = phase + index / rate;
    const met = (kind) => troubles.some((trouble) => trouble.kind === kind && within(trouble, sent));
    let arrival = sent + (met('swap') && index % 4 === 0 ? 1.5 / rate : 0);
    for (const trouble of troubles.toSorted((a, b) => a.from - b.from)) {
      if (['hold', 'stall'].includes(trouble.kind) && within(trouble, arrival))
        arrival = trouble.from + trouble.seconds;
      // Congestion lets its backlog through at twice the device's rate.
      if (trouble.kind === 'congestion' && arrival >= trouble.from)
        arrival = Math.max(arrival, trouble.from + trouble.seconds + (arrival - trouble.from) / 2);
    }
    if (!met('loss')) packets.push({ sent, arrival });
  }
  return packets;
}

/**
 * Runs a session. `devices` are `{name, rate, stamped, rests, troubles}`, `steps` are `[time, command lines]`, and a stall
 * stops the engine and so holds up every device. A driver lets go of a device that has been silent for a second.
 */
export async function shoot({ setUp, devices, steps, stalls = [], until }) {
  const clock = new StallingClock();
  const studio = await startStudio({ clock });
  const events = steps.map(([time, lines]) => ({ time, act: () => studio.type(lines) }));
  for (const device of devices) {
    const { port } = await studio.addDevice(device.name, POSE_TRACKS, { rests: device.rests });
    const troubles = [...(device.troubles ?? []), ...stalls.map((stall) => ({ ...stall, kind: 'stall' }))];
    const packets = packetsOf(device, troubles, until).sort((a, b) => a.arrival - b.arrival);
    packets.forEach(({ sent, arrival }, index) => {
      const silentFrom = packets[index - 1]?.arrival;
      if (arrival - silentFrom > 1) events.push({ time: silentFrom + 1, act: () => port().release() });
      const act = () => {
        port().values.set([
          ...motion(sent),
          20 * Math.sin(sent),
          0,
          0,
          0.5 + 0.4 * Math.sin(sent),
          Number(sent % 3 > 1),
        ]);
        port().publish(clock.now(), device.stamped ? 5000 + sent : undefined);
      };
      events.push({ time: arrival, act });
    });
  }
  for (const stall of stalls) {
    for (const event of events) if (within(stall, event.time)) event.time = stall.from + stall.seconds;
    events.push({ time: stall.from, act: () => (clock.woke = stall.from + stall.seconds) });
  }
  await studio.type(`AddCamera Cam\nFramesPerSecond 24\n${setUp}`);
  for (const { time, act } of events.sort((a, b) => a.time - b.time)) {
    clock.advanceTo(time);
    const done = act();
    if (done instanceof Promise) await done;
  }
  clock.advanceTo(until);
  return studio;
}
