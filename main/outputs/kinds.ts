import { Registry } from '../../core/base/registry.ts';
import { freedOutput } from './freed.ts';
import type { OutputKind } from './kind.ts';
import { openTrackIoOutput } from './opentrackio.ts';
import { oscOutput } from './osc.ts';

export function builtInOutputKinds(): Registry<OutputKind> {
  return new Registry('kind of output', (entry: OutputKind) => entry.kind, [freedOutput, openTrackIoOutput, oscOutput]);
}
