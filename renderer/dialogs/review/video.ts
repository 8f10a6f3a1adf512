/** Import this on demand: the library is large. */
import {
  canEncodeVideo,
  CanvasSource,
  Mp4OutputFormat,
  Output,
  QUALITY_HIGH,
  StreamTarget,
  WebMOutputFormat,
  type StreamTargetChunk,
} from 'mediabunny';
import { framesPerSecond, frameToSeconds, type FrameRate } from '../../../core/time/frameRate.ts';
import type { Size } from '../../stage/shotCamera.ts';
import type { Write } from './delivery.ts';

export type VideoCodec = 'avc' | 'vp9' | 'vp8';

export async function chooseCodec(size: Size): Promise<VideoCodec> {
  for (const codec of ['avc', 'vp9', 'vp8'] as const) if (await canEncodeVideo(codec, size)) return codec;
  throw new Error(`This browser cannot encode video of ${size.width} × ${size.height}. Choose a PNG sequence.`);
}

/** Encodes the canvas as it is after each step of `frames`. */
export async function encodeVideo(
  canvas: HTMLCanvasElement,
  frames: AsyncIterable<number>,
  { codec, rate }: { codec: VideoCodec; rate: FrameRate },
  write: Write,
): Promise<void> {
  const stream = new WritableStream<StreamTargetChunk>({
    write: async ({ position, data }) => void (await write(position, new Blob([data]))),
  });
  const output = new Output({
    format: codec === 'avc' ? new Mp4OutputFormat() : new WebMOutputFormat(),
    target: new StreamTarget(stream, { chunked: true }),
  });
  const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_HIGH });
  output.addVideoTrack(source, { frameRate: framesPerSecond(rate) });
  try {
    await output.start();
    for await (const index of frames) await source.add(frameToSeconds(index, rate), frameToSeconds(1, rate));
    await output.finalize();
  } catch (error) {
    await output.cancel().catch(() => {});
    throw error;
  }
}
