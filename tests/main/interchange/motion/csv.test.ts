import { expect, test } from 'vitest';
import { csvExporter } from '../../../../main/interchange/motion/csvExporter.ts';
import { dollyShot } from '../../../support/shot.ts';

test('a row holds time, motion, lens, focus and light', () => {
  const { data } = csvExporter.write(dollyShot({ first: -24, last: 48, step: 24, metresPerUnit: 0.01 }), 'csv');
  const [headings, ...rows] = data
    .trimEnd()
    .split('\r\n')
    .map((line) => line.split(','));
  expect(rows.map(([frame]) => frame)).toEqual(['-24', '0', '24', '48']);
  expect(Object.fromEntries(headings.map((heading, at) => [heading, Number(rows[2][at])]))).toMatchObject({
    Time: 1,
    'Dolly.Position.X': 100,
    'Cam.Rotation.H': 220,
    'Cam.Scale.Y': 1,
    'Cam.FocalLength': 45,
    'Cam.FocalDistance': 800,
    'Key.Intensity': 1.5,
    'Key.Color.G': 0.6,
    'Key.ConeAngle': 40,
  });
});

test.each([
  ['=1+1', "'=1+1.Position.X"],
  ['+a', "'+a.Position.X"],
  ['-a', "'-a.Position.X"],
  ['@a,b', `"'@a,b.Position.X"`],
  ['say "é"\nnow', '"say ""é""\nnow.Position.X"'],
])('the name %j stays text', (name, cell) => {
  const { data } = csvExporter.write(dollyShot({ names: [name, 'Cam', 'Key'] }), 'csv');
  expect(data).toContain(`Frame,Time,${cell},`);
  expect(data.startsWith('\uFEFF')).toBe(name.includes('é'));
});
