import assert from 'node:assert/strict';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { McapStreamReader, McapWriter } from '@mcap/core';
import { emptyProject } from '../../core/project/project.ts';
import { readRecording } from '../../core/take/takeReader.ts';
import { systemClock } from '../../main/base/systemClock.ts';
import { createProjectFile } from '../../main/store/projectFile.ts';
import { ProjectStore } from '../../main/store/projectStore.ts';
import { InputWriter, ROW } from '../../main/studio/evaluation/inputFormat.ts';
import { InputLog } from '../../main/studio/evaluation/inputLog.ts';
import { TakeRecorder } from '../../main/studio/evaluation/takeRecorder.ts';
import { FLUSH_SECONDS } from '../../main/studio/recording.ts';
import { newRecordingId } from '../../main/studio/takes.ts';
import { elapsedMs, handheld, inTurns, times } from '../support/numbers.js';
import { atLeast, atMost, row } from '../support/report.js';

const TRAITS = 100;
const RATE = 240;
const PER_FLUSH = Math.round(FLUSH_SECONDS * RATE);
/** A minute. A short take would hide what a growing index costs. */
const FLUSHES = 750;
const LENGTH = PER_FLUSH * FLUSHES;
const MCAP_MESSAGE_HEADER = 31;

/** A motion trait's value has a scale too. It never changes here, so MCAP is spared it. */
const values = times(LENGTH + TRAITS, (index) => handheld(new Float64Array(9).fill(1), index / RATE));
const payloads = values.map(({ buffer }) => new Uint8Array(buffer, 0, 6 * 8));

/** Both sides gather the next batch while the last goes to the disk, and flush every batch by itself. */
async function inBatches(gather, flush) {
  let flushing;
  for (let first = 0; first < LENGTH; first += PER_FLUSH) {
    const batch = await gather(first);
    await flushing;
    flushing = flush(batch);
    // Lets the flush start.
    await new Promise(setImmediate);
  }
  await flushing;
}

function openTake(trait, withInputs) {
  const recorder = new TakeRecorder('', newRecordingId(), -1 / RATE, values[trait]);
  if (!withInputs) return { recorder };
  const writer = new InputWriter(newRecordingId());
  const log = new InputLog();
  const tap = log.tap(writer);
  const feed = { values: values[trait], heard: true };
  tap.begin({ trackValues: times(6, () => 0) }, { feeds: [feed], feedWidths: [6], readings: [] });
  return { recorder, writer, log, tap, feed };
}

async function recordOurs(path, withInputs, check) {
  await createProjectFile(path, emptyProject());
  const { store } = await ProjectStore.open(path, systemClock);
  const takes = times(TRAITS, (trait) => openTake(trait, withInputs));
  const gather = (first) => {
    for (let index = first; index < first + PER_FLUSH; index++) {
      for (let trait = 0; trait < TRAITS; trait++) {
        const { recorder, log, feed } = takes[trait];
        recorder.add(index / RATE, values[index + trait], false);
        if (!log) continue;
        feed.values = values[index + trait];
        log.add(index / RATE, ROW.sample);
      }
    }
    for (const { tap } of takes) tap?.drain();
    return takes.flatMap(({ recorder, writer }) => [recorder.drain(), ...(writer?.take() ?? [])]);
  };
  try {
    const ms = await elapsedMs(() => inBatches(gather, (chunks) => (store.save({ chunks }), store.saved())));
    if (check) takes.forEach((take, trait) => checkOurs(store, take, trait));
    return ms;
  } finally {
    await store.close();
  }
}

function checkOurs(store, { recorder, writer }, trait) {
  const { rows, stride } = readRecording(store, recorder.recording, 9);
  for (let index = 0; index < LENGTH; index++) {
    const same = (value, part) => rows[(index + 1) * stride + 1 + part] === value;
    assert(values[index + trait].every(same), 'A take does not hold what was recorded.');
  }
  if (!writer) return;
  const inputs = store.chunksFrom(writer.recording, -Infinity, Infinity);
  assert(inputs.reduce((sum, { samples }) => sum + samples, 0) === LENGTH, 'Raw tracks are missing.');
}

async function recordMcap(path, withInputs, check) {
  const file = await open(path, 'w');
  const parts = [];
  let position = 0n;
  const write = async (bytes) => {
    parts.push(bytes.slice());
    position += BigInt(bytes.length);
  };
  const flush = (batch) => file.writev(batch).then(() => file.datasync());
  const channels = TRAITS * (withInputs ? 2 : 1);
  // It has no call that flushes, so a chunk is given the size of a batch.
  const chunkSize = channels * PER_FLUSH * (MCAP_MESSAGE_HEADER + payloads[0].length) - 1;
  const writer = new McapWriter({ writable: { write, position: () => position }, chunkSize });
  await writer.start({ profile: '', library: '' });
  for (let index = 0; index < channels; index++) {
    await writer.registerChannel({ schemaId: 0, topic: `${index}`, messageEncoding: '', metadata: new Map() });
  }
  const gather = async (first) => {
    for (let sequence = first; sequence < first + PER_FLUSH; sequence++) {
      const logTime = BigInt(Math.round((sequence / RATE) * 1e9));
      for (let channelId = 0; channelId < channels; channelId++) {
        const data = payloads[sequence + (channelId % TRAITS)];
        await writer.addMessage({ channelId, sequence, logTime, publishTime: logTime, data });
      }
    }
    assert(parts.length > 0, 'MCAP held a batch back.');
    return parts.splice(0);
  };
  const ms = await elapsedMs(() => inBatches(gather, flush));
  await writer.end();
  await flush(parts);
  await file.close();
  if (check) checkMcap(path, channels);
  return ms;
}

function checkMcap(path, channels) {
  const reader = new McapStreamReader();
  reader.append(readFileSync(path));
  let messages = 0;
  for (let record; (record = reader.nextRecord());) {
    if (record.type !== 'Message') continue;
    const given = payloads[record.sequence + (record.channelId % TRAITS)];
    assert(Buffer.compare(record.data, given) === 0, 'MCAP does not hold what was recorded.');
    messages++;
  }
  assert.equal(messages, channels * LENGTH, 'MCAP lost messages.');
}

export async function measure({ folder }) {
  const path = join(folder, 'recording');
  const rows = [];
  for (const withInputs of [false, true]) {
    const sides = [recordOurs, recordMcap];
    const bytes = [];
    for (const record of sides) {
      await record(path, withInputs, true);
      bytes.push(statSync(path).size / (TRAITS * LENGTH));
      rmSync(path);
    }
    const rate = (record) => async () => {
      const ms = await record(path, withInputs, false);
      rmSync(path);
      return (TRAITS * LENGTH * 1000) / ms;
    };
    const [speed, peer] = await inTurns(3, sides.map(rate));
    const [what, against] = withInputs ? ['with raw tracks', 'MCAP, two channels'] : ['values alone', 'MCAP'];
    rows.push(
      row(`Samples recorded, ${what}`, 'a second', speed, { peer, against, goal: atLeast(withInputs ? 1 : 2) }),
      row(`Size of a sample, ${what}`, 'bytes', bytes[0], { peer: bytes[1], against, goal: atMost(1) }),
    );
  }
  return rows;
}
