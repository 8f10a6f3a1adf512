import { Diamond, Workflow } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { keyAt, storedName } from '../../../core/project/keying.ts';
import type { Trait } from '../../../core/project/project.ts';
import { channelsOf, traitName } from '../../../core/project/traits.ts';
import type { Item } from '../../../core/scene/item.ts';
import type { ChannelSpec } from '../../../core/scene/itemTypes.ts';
import { run } from '../../engine/commands.ts';
import { latestFrame, useLive } from '../../engine/live.ts';
import { currentProject, useProject, useStatus } from '../../engine/state.ts';
import { showPanel } from '../../services/dock.ts';
import { focusTrait } from '../../services/focus.ts';
import { IconButton } from '../../ui/Button.tsx';
import { drivingTraits, shownValue } from './channelState.ts';
import { NumberRow } from './NumberRow.tsx';

const STEPS: Partial<Record<string, number>> = { '°': 0.5, mm: 0.1 };

export function useDrivers(item: Item): Map<string, Trait> {
  const sources = useStatus((status) => status.sources);
  const project = useProject((state) => state);
  return drivingTraits(project, item, sources);
}

function KeyButton({ item, channel }: { item: Item; channel: ChannelSpec }): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const name = storedName(channel.name);
  useLive(({ time }) => button.current?.setAttribute('aria-pressed', String(Boolean(keyAt(item, name, time)))));
  return (
    <button
      ref={button}
      className="button icon quiet key-button"
      aria-label={`Key ${channel.label}`}
      title="Add or delete the key at the playhead"
      data-keyed={item.envelopes[name] ? true : undefined}
      onClick={() =>
        run(keyAt(item, name, latestFrame().time) ? 'UnkeyChannel' : 'KeyChannel', name, undefined, item.name)
      }
    >
      <Diamond />
    </button>
  );
}

/** Makes the channel a trait if it is not one yet, and opens its graph. */
export function TraitButton({ item, channel, label }: { item: Item; channel: string; label: string }): ReactNode {
  const existing = useProject(({ traits }) =>
    Object.values(traits).find((trait) => trait.item === item.id && storedName(trait.channel) === storedName(channel)),
  );
  async function open(): Promise<void> {
    const name = existing ? traitName(currentProject(), existing) : await run('AddTrait', item.name, channel);
    if (name === undefined) return;
    focusTrait(name);
    showPanel('graph');
  }
  return (
    <IconButton
      icon={Workflow}
      className={existing && 'has-trait'}
      label={existing ? `Open the graph of ${label}` : `Make ${label} a trait`}
      onPress={open}
    />
  );
}

/** The named channels, after a note for each trait that drives any. */
export function ChannelRows({ item, names }: { item: Item; names: readonly string[] }): ReactNode {
  const drivers = useDrivers(item);
  const driverOf = (name: string): string | undefined => {
    const trait = drivers.get(storedName(name));
    return trait && `Driven by ${traitName(currentProject(), trait)}. Turn it off in the Studio to set this by hand.`;
  };
  const aimed = (name: string): string | undefined =>
    item.target !== null && ['Rotation.H', 'Rotation.P'].includes(name)
      ? 'Heading and pitch follow the target.'
      : undefined;
  const lockOf = (name: string): string | undefined => aimed(name) ?? driverOf(name);
  const channels = names.flatMap((name) => channelsOf(item).find((channel) => channel.name === name) ?? []);
  return (
    <>
      {[...new Set(names.flatMap((name) => lockOf(name) ?? []))].map((note) => (
        <p key={note} className="channel-note" data-tone="accent">
          {note}
        </p>
      ))}
      {channels.map((channel) => {
        const { name, label, min, max } = channel;
        const [unit, factor] = name === 'ApertureHeight' ? ['mm', 1000] : [channel.unit, 1];
        return (
          <NumberRow
            key={name}
            label={label}
            unit={unit}
            min={min && min * factor}
            max={max && max * factor}
            step={STEPS[unit ?? ''] ?? 0.01}
            locked={lockOf(name)}
            read={(frame) => shownValue(item, name, frame) * factor}
            write={(step, value) => step('SetChannel', name, value / factor, item.name)}
          >
            <KeyButton item={item} channel={channel} />
            <TraitButton item={item} channel={name} label={label} />
          </NumberRow>
        );
      })}
    </>
  );
}
