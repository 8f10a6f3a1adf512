import { UserError } from '../../../core/base/errors.ts';
import { RADIANS } from '../../../core/math/scalar.ts';
import { formatFrameRate, frameToSeconds } from '../../../core/time/frameRate.ts';
import { setSampled } from '../kit/importedMotion.ts';
import type { ImportedItem, Importer } from '../kit/importer.ts';
import { checkLimit } from '../kit/validate.ts';
import { numberOnLine } from './numbers.ts';

const MAX_LINES = 400_000;

interface Column {
  channel: string;
  /** What a curve's file is called. */
  pattern: RegExp;
  convert(value: number): number;
}

function column(channel: string, words: string, convert = (value: number): number => value): Column {
  return { channel, pattern: new RegExp(`(^| )(${words})( |$)`), convert };
}

const mirrored = (value: number): number => 0 - value;

/** In the order of a file's columns. Mirroring Z makes the order ZXY our heading, pitch and bank. */
const COLUMNS = [
  column('Position.X', '(t|trans|translate|translation|pos|position|loc|location) ?x'),
  column('Position.Y', '(t|trans|translate|translation|pos|position|loc|location) ?y'),
  column('Position.Z', '(t|trans|translate|translation|pos|position|loc|location) ?z', mirrored),
  column('Rotation.P', '(r|rot|rotate|rotation) ?x', mirrored),
  column('Rotation.H', '(r|rot|rotate|rotation) ?y', mirrored),
  column('Rotation.B', '(r|rot|rotate|rotation) ?z'),
  column('ZoomFactor', 'v?fov', (angle) => 1 / Math.tan((angle / 2) * RADIANS)),
];
const CURVES = [
  ...COLUMNS,
  ...[...'XYZ'].map((axis) => column(`Scale.${axis}`, `(s|scale) ?${axis.toLowerCase()}`)),
  column('FocalDistance', 'focus|(focus|focal) ?distance'),
  column('FocalLength', 'focal|focal ?length|lens'),
  column('LensFStop', 'f ?stop'),
];

/** A comma parts the columns, unless something else does: then it is a decimal comma. */
function wordsOf(line: string): string[] {
  const quoted = /^"[^"]*"(,"[^"]*")+$/.test(line);
  if (quoted) return line.slice(1, -1).split('","');
  const words = line
    .replaceAll('"', '')
    .split(/[\s;]+/)
    .flatMap((word) => word.replace(/^,|,$/g, '') || []);
  return words.length === 1 ? words[0].split(',') : words;
}

function readRows(text: string): number[][] {
  const rows: number[][] = [];
  let headed = false;
  for (const [index, whole] of text.split('\n').entries()) {
    const words = wordsOf(whole.replace(/(#|\/\/).*/, '').trim());
    if (words.every((word) => word === '')) continue;
    if (rows.length === 0 && !headed && (headed = /^(frames?|sep=.?)$/i.test(words[0]))) continue;
    const line = index + 1;
    const row = words.map((word) => numberOnLine(word, line));
    const last = rows.at(-1);
    if (last ? row.length !== last.length : ![2, 7, 8].includes(row.length))
      throw new UserError(`line ${line} has ${row.length} columns, not ${last?.length ?? '2, 7 or 8'}`);
    if (last && row[0] <= last[0]) throw new UserError(`frame ${row[0]} on line ${line} is not after frame ${last[0]}`);
    if (row.length === 8 && !(row[7] > 0 && row[7] < 180))
      throw new UserError(`the field of view on line ${line} is not between 0 and 180 degrees`);
    checkLimit(rows.push(row), MAX_LINES, 'frames');
  }
  if (rows.length === 0) throw new UserError('it has no frames');
  return rows;
}

function guessCurve(stem: string): Column | undefined {
  const words = stem
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ');
  return CURVES.find(({ pattern }) => pattern.test(words));
}

export const chanImporter: Importer = {
  label: 'Nuke channel file',
  extensions: ['chan'],
  read(file, context) {
    const { frameRate } = context;
    const rows = readRows(file.text());
    const times = rows.map(([frame]) => frameToSeconds(frame, frameRate));
    let columns = COLUMNS.slice(0, rows[0].length - 1);
    if (columns.length === 1) {
      const guess = guessCurve(file.stem);
      columns = [guess ?? COLUMNS[0]];
      const why = guess ? 'going by its name' : 'since its name gives no channel such as translateY, rotateX or focal';
      context.note(`The file is a single curve. It was put on ${columns[0].channel}, ${why}.`);
    } else {
      context.note('The file states no unit or rotation order. The order was taken as ZXY.');
    }
    context.note(`The file states no rate. Its frames were read at the project's ${formatFrameRate(frameRate)} fps.`);
    const hasLens = columns.some(({ channel }) => !channel.includes('.'));
    const item: ImportedItem = { name: file.stem, type: hasLens ? 'camera' : 'null' };
    columns.forEach((entry, index) => {
      const values = rows.map((row) => entry.convert(row[index + 1]));
      setSampled(item, entry.channel, times, values);
    });
    const range = { start: times[0], end: times[times.length - 1] };
    return { items: [item], metresPerUnit: 1, up: 'Y', range, camera: hasLens ? 0 : undefined };
  },
};
