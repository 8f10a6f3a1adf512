import { MOTION_CHANNELS } from '../../../core/scene/itemTypes.ts';
import type { Lens } from '../../../core/scene/lens.ts';
import { formatFrameRate, frameToSeconds } from '../../../core/time/frameRate.ts';
import { timecodeAfter, timecodeText } from '../../../core/time/timecode.ts';
import type { Exporter } from '../kit/exporter.ts';
import type { ShotNode } from '../kit/shot.ts';

type Column = [heading: string, valueAt: (index: number) => number];

const LENS_COLUMNS: Record<string, Exclude<keyof Lens, 'shift'>> = {
  FocalLength: 'focalLength',
  VerticalFov: 'verticalFov',
  SensorWidth: 'sensorWidth',
  SensorHeight: 'sensorHeight',
  LensFStop: 'fStop',
};

/** Quoted as RFC 4180 has it. An apostrophe keeps a spreadsheet from running a name as a formula. */
function textCell(text: string): string {
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function columnsOf({ item, position, angles, scale, channels, lens }: ShotNode, metresPerUnit: number): Column[] {
  const columns = MOTION_CHANNELS.map(({ name }, at): Column => {
    const values = [position, angles, scale][Math.floor(at / 3)];
    return [name, (index) => values[index * 3 + (at % 3)] / (values === position ? metresPerUnit : 1)];
  });
  if (lens) {
    for (const [name, key] of Object.entries(LENS_COLUMNS)) columns.push([name, (index) => lens[index][key]]);
    columns.push(['FocalDistance', (index) => lens[index].focusDistance / metresPerUnit]);
  } else {
    for (const [name, values] of Object.entries(channels)) columns.push([name, (index) => values[index]]);
  }
  return columns.map(([name, valueAt]) => [`${item.name}.${name}`, valueAt]);
}

/** A row a frame and a column a channel, in the stage's own axes. */
export const csvExporter: Exporter = {
  label: 'CSV table',
  extensions: ['csv'],
  write({ nodes, frames, frameRate, metresPerUnit, timecode }) {
    const columns: Column[] = [
      ['Frame', (index) => frames[index]],
      ['Time', (index) => frameToSeconds(frames[index], frameRate)],
      ...nodes.flatMap((node) => columnsOf(node, metresPerUnit)),
    ];
    const headings = [...columns.map(([heading]) => textCell(heading)), ...(timecode ? ['Timecode'] : [])].join(',');
    const rows = frames.map((frame, index) => {
      const label = timecode
        ? [timecodeText(timecodeAfter(timecode, frameToSeconds(frame - frames[0], frameRate)))]
        : [];
      return [...columns.map(([, valueAt]) => Number(valueAt(index).toFixed(6))), ...label.map(textCell)].join(',');
    });
    // Without the mark, spreadsheets read names in the system's code page.
    const mark = /\P{ASCII}/u.test(headings) ? '\uFEFF' : '';
    const notes = [
      `Time is in seconds, at ${formatFrameRate(frameRate)} fps. X is right, Y up and Z forward, in ` +
        `${metresPerUnit === 1 ? 'metres' : `units of ${metresPerUnit} m`}; angles are in degrees, lens and sensor in mm.`,
    ];
    if (nodes.some(({ parent }) => parent !== null)) notes.push("An item's motion is relative to its parent.");
    return { data: `${mark}${[headings, ...rows].join('\r\n')}\r\n`, notes };
  },
};
