import assert from 'node:assert/strict';
import { Document, Logger } from '@gltf-transform/core';
import { resample } from '@gltf-transform/functions';
import { Quaternion, QuaternionLinearInterpolant, LinearInterpolant } from 'three';
import { newQuat, quatFromHpb } from '../../core/math/rotation.ts';
import { DEGREES } from '../../core/math/scalar.ts';
import { reducePositions, reduceQuaternions } from '../../core/take/reduce.ts';
import { handheld, seeded, times } from '../support/numbers.js';
import { row, under } from '../support/report.js';

const RATE = 240;
const COUNT = 60 * RATE;
/** In single precision, as glTF stores them. */
const TIMES = Float32Array.from(times(COUNT, (index) => index / RATE));

const POSITION = {
  path: 'translation',
  type: 'VEC3',
  width: 3,
  unit: 'mm',
  of: (pose) => [...pose.subarray(0, 3)],
  reduce: reducePositions,
  Player: LinearInterpolant,
  gap: (a, b) => 1000 * Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]),
};
const unit = (parts) => new Quaternion(...parts).normalize();
const ROTATION = {
  path: 'rotation',
  type: 'VEC4',
  width: 4,
  unit: '°',
  of: (pose) => [...quatFromHpb(newQuat(), pose, 3)],
  reduce: (at, values, degrees) =>
    reduceQuaternions(
      at,
      keysOf(values, 4).flatMap((q) => unit(q).toArray()),
      degrees,
    ),
  Player: QuaternionLinearInterpolant,
  gap: (a, b) => unit(a).angleTo(unit(b)) * DEGREES,
};

const keysOf = (values, width) => times(values.length / width, (key) => values.slice(key * width, (key + 1) * width));

function perform(kind, noise) {
  const random = seeded(1);
  const pose = (time) => handheld(new Float64Array(6), time).map((value) => value + (2 * random() - 1) * noise);
  return Float32Array.from([...TIMES].flatMap((time) => kind.of(pose(time))));
}

/** The worst gap at any sample when three.js plays the keys. */
function errorOf({ Player, width, gap }, keys, values) {
  const player = new Player(keys.times, Float64Array.from(keys.values), width);
  return Math.max(...keysOf(values, width).map((value, index) => gap(player.evaluate(TIMES[index]), value)));
}

async function resampled({ path, type }, values, tolerance) {
  const document = new Document().setLogger(new Logger(Logger.Verbosity.ERROR));
  const sampler = document
    .createAnimationSampler()
    .setInterpolation('LINEAR')
    .setInput(document.createAccessor().setArray(TIMES.slice()))
    .setOutput(document.createAccessor().setType(type).setArray(values.slice()));
  const channel = document.createAnimationChannel().setSampler(sampler).setTargetPath(path);
  document.createAnimation().addSampler(sampler).addChannel(channel.setTargetNode(document.createNode()));
  await document.transform(resample({ tolerance }));
  return { times: sampler.getInput().getArray(), values: sampler.getOutput().getArray() };
}

/** The peer's tolerance is no bound, so it gets many tries, and keeps the one with the fewest keys within `limit`. */
async function peersBest(kind, values, limit) {
  let best = { count: COUNT };
  for (let tolerance = 1e-6; tolerance < 1e-2; tolerance *= 1.3) {
    const keys = await resampled(kind, values, tolerance);
    const error = errorOf(kind, keys, values);
    if (error <= limit && keys.times.length < best.count) best = { count: keys.times.length, error };
  }
  assert(best.count < COUNT, 'glTF-Transform removed no key.');
  return best;
}

async function compare(label, kind, noise, limit) {
  const values = perform(kind, noise);
  const { count, error } = await peersBest(kind, values, limit);
  const kept = kind.reduce(TIMES, values, error);
  const all = keysOf(values, kind.width);
  const keys = { times: kept.map((index) => TIMES[index]), values: kept.flatMap((index) => [...all[index]]) };
  assert(errorOf(kind, keys, values) <= error * 1.001, `The reduced ${label} strays beyond its tolerance.`);
  const figure = `Keys of a ${label} within ${error.toPrecision(2)} ${kind.unit}`;
  return row(figure, '', kept.length, { peer: count, against: 'glTF-Transform', goal: under(1) });
}

export async function measure() {
  return [
    await compare('clean position', POSITION, 0, 1),
    await compare('noisy position', POSITION, 0.0002, 1),
    await compare('clean rotation', ROTATION, 0, 0.1),
  ];
}
