import type { Curves } from '../../../core/commands/curves.ts';
import { formatNumber } from '../../ui/fields.tsx';
import type { Frames } from './curveState.ts';
import { colourOf, RULER_HEIGHT, VIEW_MARGIN, type Channel, type Plot } from './plot.ts';

export interface Picture {
  curves?: Curves;
  preview?: Curves;
  gaps: Frames[];
  filled: Frames[];
  range: Frames | null;
  point?: { channel: Channel; frame: number; value: number };
}

const LABEL_SPACING = 70;

function drawCurves(pen: CanvasRenderingContext2D, plot: Plot, { first, last, channels }: Curves): void {
  for (const channel of plot.channels) {
    const { min = [], max = [] } = channels[channel.name] ?? {};
    const columns = [...min.keys()].filter((column) => min[column] !== null);
    const x = (column: number): number => plot.x(first + ((last - first) * (column + 0.5)) / min.length);
    pen.beginPath();
    for (const column of columns) pen.lineTo(x(column), plot.y(channel, max[column] ?? 0));
    for (const column of columns.reverse()) pen.lineTo(x(column), plot.y(channel, min[column] ?? 0));
    pen.strokeStyle = colourOf(channel);
    pen.lineWidth = 1.4;
    pen.lineJoin = 'bevel';
    pen.stroke();
    // Seen from afar a curve is a band, which must not hide the others.
    pen.fillStyle = `${colourOf(channel)}30`;
    pen.fill();
  }
}

export function draw(canvas: HTMLCanvasElement, plot: Plot, picture: Picture): void {
  const { curves, preview, gaps, filled, range, point } = picture;
  const { width, height, view, channels } = plot;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext('2d');
  if (!pen) return;
  const style = getComputedStyle(canvas);
  const ink = (name: string): void => void (pen.fillStyle = style.getPropertyValue(name));
  const band = ([first, last]: Frames): void =>
    pen.fillRect(plot.x(first), 0, Math.max(1, plot.x(last) - plot.x(first)), height);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `11px ${style.fontFamily}`;

  ink('--panel');
  pen.fillRect(0, 0, width, RULER_HEIGHT);
  const least = Math.max(1, ((view[1] - view[0]) * LABEL_SPACING) / width);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((times) => times * decade >= least) ?? 10);
  for (let frame = Math.ceil(view[0] / step) * step; frame <= view[1]; frame += step) {
    ink('--raised');
    pen.fillRect(Math.round(plot.x(frame)), 0, 1, height);
    ink('--dim');
    pen.fillText(String(frame), plot.x(frame) + 4, 13);
  }

  ink('--accent-wash');
  if (range) band(range);
  const mark = (spans: Frames[], colour: string, word: string): void => {
    ink(colour);
    pen.globalAlpha = 0.22;
    spans.forEach(band);
    pen.globalAlpha = 1;
    const room = pen.measureText(word).width + 6;
    for (const [from, to] of spans.map((span) => span.map((frame) => plot.x(frame)))) {
      if (Math.min(to, width) - Math.max(from, 0) >= room) pen.fillText(word, Math.max(from, 0) + 3, RULER_HEIGHT + 24);
    }
  };
  mark(filled, '--filled', 'Filled');
  mark(gaps, '--warning', 'Gap');
  pen.globalAlpha = preview ? 0.35 : 1;
  if (curves) drawCurves(pen, plot, curves);
  pen.globalAlpha = 1;
  if (preview) drawCurves(pen, plot, preview);

  const scales = [...new Map(channels.map((channel) => [channel.unit, channel])).values()];
  const limits = (end: number): string =>
    scales.map((channel) => `${formatNumber(plot.extent(channel)[end])} ${channel.unit ?? ''}`).join('   ');
  ink('--dim');
  // Clear of the playhead where it rests, at the start of a take that is shown whole.
  const left = width * VIEW_MARGIN + 6;
  pen.fillText(limits(1), left, RULER_HEIGHT + 10);
  pen.fillText(limits(0), left, height - 2);

  if (!point) return;
  ink('--text');
  pen.beginPath();
  pen.arc(plot.x(point.frame), plot.y(point.channel, point.value), 4, 0, 2 * Math.PI);
  pen.fill();
}
