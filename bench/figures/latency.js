import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watchDrawing } from '../support/drawnFrames.js';
import { atRate, serialOfMetres, serialOfPacket, startConsole } from '../support/movemeConsole.js';
import { median, percentile, wallTime } from '../support/numbers.js';
import { atMost, row } from '../support/report.js';
import { addConsoles, connect, follow, serve, startProcess, startRecording, watchFrames } from '../support/studio.js';

const RATE = 60;
const WARM_UP = 3 * RATE;
const MEASURED = 10 * RATE;
const DRAWN = 5 * RATE;

/** For each datagram, the time until its pose or a later one arrived. So one that was skipped counts as late. */
function delays(sent, arrivals) {
  return sent.map(({ serial, at }) => {
    const arrival = arrivals.find((candidate) => candidate.serial >= serial);
    assert(arrival, `The pose of datagram ${serial} never arrived.`);
    assert(arrival.serial <= sent.at(-1).serial, `A pose arrived that was never sent: ${arrival.serial}.`);
    return arrival.at - at;
  });
}

export async function measure({ folder, closers }) {
  const source = await startConsole(closers, 1);
  const relay = await startProcess(closers, join(import.meta.dirname, '../support/relay.js'));
  const engine = await serve(closers, folder, join(folder, 'latency.backlot'));
  const [gem] = await addConsoles(engine, [source]);
  await engine.run('AddCamera', 'Handheld');
  await follow(engine, 'Handheld', gem);
  await startRecording(engine);

  const [ours, theirs] = [undefined, relay.port].map((port) => ({ port, sent: [], arrivals: [] }));
  await watchFrames(closers, engine, ({ items }) => {
    ours.arrivals.push({ serial: serialOfMetres(Object.values(items)[0][0]), at: wallTime() });
  });
  const relayed = await connect(closers, relay.url);
  relayed.on('message', (packet) => theirs.arrivals.push({ serial: serialOfPacket(packet), at: wallTime() }));
  const send = ({ port, sent }) => {
    const serial = sent.length + 1;
    const packet = source.packet(serial);
    sent.push({ serial, at: wallTime() });
    source.send(packet, port);
  };

  await atRate(2 * RATE, 2 * (WARM_UP + MEASURED), (beat) => send(beat % 2 ? theirs : ours));
  await sleep(300);
  const [own, bare] = [ours, theirs].map(({ sent, arrivals }) => delays(sent.slice(WARM_UP), arrivals));
  const against = 'bare relay';
  const rows = [
    row('Datagram to client, median', 'ms', median(own), { peer: median(bare), against, goal: atMost(2) }),
    row('Datagram to client, p99', 'ms', percentile(own, 0.99), { peer: percentile(bare, 0.99), against }),
  ];

  const readDrawn = await watchDrawing(closers, engine);
  if (!readDrawn) {
    console.error('Drawn frames are left out: install Chromium, or set BACKLOT_CHROMIUM to its path.');
    return rows;
  }
  await atRate(RATE, WARM_UP + DRAWN, () => send(ours));
  await sleep(1500);
  assert((await engine.run('GetStudio')).recording, 'The engine was not recording.');
  const pictures = (await readDrawn()).map(({ x, at }) => ({ serial: serialOfMetres(x), at }));
  const drawn = delays(ours.sent.slice(-DRAWN), pictures);
  return [
    ...rows,
    row('Datagram to drawn frame (software WebGL), median', 'ms', median(drawn)),
    row('Datagram to drawn frame (software WebGL), p99', 'ms', percentile(drawn, 0.99)),
  ];
}
