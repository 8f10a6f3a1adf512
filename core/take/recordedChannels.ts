import type { Project, Take } from '../project/project.ts';
import { layoutOf } from '../project/traits.ts';
import type { ChannelSpec } from '../scene/itemTypes.ts';

/** The channels that a take drives, each with its place in the trait's value. */
export function recordedChannels(
  project: Project,
  take: Pick<Take, 'trait' | 'driven'>,
): (ChannelSpec & { part: number })[] {
  const { inputs, channels } = layoutOf(project, project.traits[take.trait]);
  return inputs
    .filter(({ name }) => take.driven.includes(name))
    .flatMap(({ offset, width }) =>
      channels.slice(offset, offset + width).map((spec, index) => ({ ...spec, part: offset + index })),
    );
}
