/** The page that a phone opens. It is built apart from the studio's interface, none of which a phone can fetch. */
import './phone.css';
import { newQuat } from '../../core/math/rotation.ts';
import {
  FOCAL_LENGTHS,
  FOCUS_DISTANCES,
  SENSOR_PROBLEMS,
  type Progress,
  type SensorProblem,
} from '../../core/phone/link.ts';
import type { PhoneSample, TransportAction } from '../../core/phone/messages.ts';
import { Outbox } from '../../core/phone/outbox.ts';
import { PoseTracker } from '../../core/phone/pose.ts';
import { connect } from './connection.ts';
import { element, slider, stick } from './controls.ts';
import { noteLoss, showKeeping } from './keeping.ts';
import { showNotice, showPicture, showProgress, showState, stayAwake } from './screen.ts';
import { startSensors, type SensorListener } from './sensors.ts';
import { listenToTakes } from './takes.ts';

/** Metres a second at full deflection. */
const WALKING_SPEED = 2;
/** The most seconds that the sticks act for between two readings, so that a pause is no leap. */
const LONGEST_STEP = 0.1;
/** Bounds the samples of a fast sensor, and keeps their times rising. */
const SHORTEST_STEP = 0.004;

const tracker = new PoseTracker();
const outbox = new Outbox(() => performance.now() / 1000);
const zoom = slider(element('zoom'), FOCAL_LENGTHS, (value) => `${value.toFixed(0)} mm`);
const focus = slider(element('focus'), FOCUS_DISTANCES, (value) => `${value.toFixed(value < 10 ? 2 : 0)} m`);
const walk = stick(element('walk'), true);
const lift = stick(element('lift'), false);

let linkTrouble: Progress | null = { step: 'key', failed: false, advice: 'Connecting…' };
let linked = false;
/** The link is down, and expected back. */
let rejoining = false;
/** A press waits for the samples before it, so that Stop does not cut them off. */
let press: TransportAction | undefined;
let sensors: 'idle' | 'starting' | 'tracking' | SensorProblem = 'idle';
let lastTime = 0;

/** While the link is expected back the performance goes on, so the controls stay in reach. */
const carryingOn = (): boolean => rejoining && sensors === 'tracking';

function followOutbox(): void {
  showKeeping(outbox, carryingOn() ? linkTrouble : null);
  if (!press || !outbox.allSent) return;
  send({ type: 'transport', action: press });
  press = undefined;
}

function transport(action: TransportAction | undefined): void {
  press = linked ? action : undefined;
  if (action && !linked)
    showNotice('The link is down, so that press did nothing. Use the computer, or press again later.');
  followOutbox();
}

function refresh(): void {
  followOutbox();
  if (linkTrouble && !carryingOn()) return showProgress(linkTrouble, false);
  if (sensors === 'tracking') return showProgress({ step: 'done', failed: false, advice: '' }, false);
  if (sensors === 'idle' || sensors === 'starting') {
    const advice = 'Hold the phone like a camera, tap Start and allow motion access.';
    return showProgress({ step: 'sensors', failed: false, advice }, sensors === 'idle');
  }
  send({ type: 'sensors', problem: sensors });
  showProgress({ step: 'sensors', failed: true, advice: SENSOR_PROBLEMS[sensors] }, sensors !== 'lost');
}

function setSensors(state: typeof sensors): void {
  if (state === sensors) return;
  sensors = state;
  refresh();
}

function resume({ position, turn, focalLength, focusDistance }: PhoneSample): void {
  tracker.continueFrom({ position, turn: newQuat(...turn) });
  zoom.set(focalLength);
  focus.set(focusDistance);
}

const send = connect({
  message(message) {
    if (message.type === 'state') return showState(message);
    if (message.type === 'notice') return showNotice(message.text);
    if (message.type === 'heard') {
      outbox.acknowledge(message.time);
      return followOutbox();
    }
    if (message.last && lastTime === 0) resume(message.last);
    const lost = outbox.resume(send, message.heard);
    if (lost > 0) noteLoss(lost, message.heard === null);
    linked = true;
    rejoining = false;
    linkTrouble = null;
    refresh();
  },
  picture(jpeg) {
    const shown = (): void => send({ type: 'shown' });
    showPicture(jpeg).then(shown, shown);
  },
  lost() {
    linked = false;
    outbox.suspend();
    transport(press);
  },
  failed(progress, retrying) {
    rejoining = retrying;
    linkTrouble = progress;
    refresh();
  },
});

const listener: SensorListener = {
  reading(pose, milliseconds, source) {
    const time = milliseconds / 1000;
    if (time - lastTime < SHORTEST_STEP) return;
    const reach = WALKING_SPEED * Math.min(LONGEST_STEP, time - lastTime);
    lastTime = time;
    tracker.sense(pose);
    tracker.walk([walk.x * reach, lift.y * reach, walk.y * reach]);
    const { position, turn } = tracker.pose;
    const lens = { focalLength: zoom.value, focusDistance: focus.value };
    outbox.add({ type: 'sample', time, source, position, turn: [turn[0], turn[1], turn[2], turn[3]], ...lens });
    setSensors('tracking');
    followOutbox();
  },
  problem: setSensors,
  reset: () => tracker.continueFrom(),
  ended: () => setSensors('idle'),
};

element('start').onclick = () => {
  setSensors('starting');
  void startSensors(element('page'), listener);
  void stayAwake();
};
element('recentre').onclick = () => tracker.recentre();
element('record').onclick = () => transport('record');
element('play').onclick = () => transport('play');
listenToTakes(transport);
document.addEventListener('visibilitychange', () => sensors !== 'idle' && void stayAwake());
refresh();
