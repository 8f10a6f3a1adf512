import './properties.css';
import { ChevronLeft, ChevronRight, Diamond, Ellipsis, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { z } from 'zod';
import { MOTION } from '../../../core/project/traits.ts';
import { typeOf, type Item } from '../../../core/scene/item.ts';
import { MORPH_PREFIX, MOTION_CHANNELS } from '../../../core/scene/itemTypes.ts';
import { PLAIN_SPANS } from '../../../core/scene/keys.ts';
import { run } from '../../engine/commands.ts';
import { remembered } from '../../engine/remembered.ts';
import { useProject, useStatus } from '../../engine/state.ts';
import { showPanel } from '../../services/dock.ts';
import { additions, keySelected, parentItems, unkeySelected } from '../../services/itemActions.ts';
import { Button, IconButton, onOff, Toggle } from '../../ui/Button.tsx';
import { CommitField } from '../../ui/fields.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { Empty, Toolbar } from '../../ui/Panel.tsx';
import { ItemIcon } from '../../widgets/ItemIcon.tsx';
import { RelativeSelect } from '../../widgets/RelativeSelect.tsx';
import { ChannelRows, TraitButton } from './ChannelRows.tsx';
import { ClipsSection } from './ClipsSection.tsx';
import { JointsSection } from './JointsSection.tsx';
import { LinkRow } from './LinkRow.tsx';
import { NumberRow } from './NumberRow.tsx';
import { TypeSection } from './TypeSection.tsx';

const useSections = remembered('properties', z.object({ closed: z.array(z.string()).default(['Pivot']) }));

function Section({ title, action, children }: { title: string; action?: ReactNode; children: ReactNode }): ReactNode {
  const closed = useSections((sections) => sections.closed);
  const open = !closed.includes(title);
  const toggle = (): void =>
    useSections.setState({ closed: open ? [...closed, title] : closed.filter((other) => other !== title) });
  return (
    <section className="item-section" aria-label={title}>
      <header className="row">
        <button className="name-button heading row grow" aria-expanded={open} onClick={toggle}>
          <ChevronRight />
          {title}
        </button>
        {action}
      </header>
      {open && children}
    </section>
  );
}

const PIVOT_PARTS = [
  { part: 'position', command: 'PivotPosition', axes: ['X', 'Y', 'Z'], unit: 'm', step: 0.01 },
  { part: 'rotation', command: 'PivotRotation', axes: ['H', 'P', 'B'], unit: '°', step: 0.5 },
] as const;

function Pivot({ item }: { item: Item }): ReactNode {
  return PIVOT_PARTS.flatMap(({ part, command, axes, ...scale }) =>
    axes.map((axis, index) => (
      <NumberRow
        key={axis}
        label={`Pivot ${axis}`}
        {...scale}
        read={() => item.pivot[part][index]}
        write={(step, value) => {
          const [a, b, c] = item.pivot[part].with(index, value);
          return step(command, a, b, c, item.name);
        }}
      />
    )),
  );
}

function KeyBar({ item }: { item: Item }): ReactNode {
  const autoKey = useStatus((status) => status.autoKey);
  const disabled = Object.keys(item.envelopes).length === 0;
  const more = [
    PLAIN_SPANS.map((span) => ({
      label: `Make the span up to this key ${span}`,
      disabled,
      perform: () => run('KeySpan', span),
    })),
    [
      { label: 'Delete this key', disabled, perform: unkeySelected },
      { label: 'Remove all keys', disabled, perform: () => run('RemoveKeys') },
      { label: 'Reset motion', perform: () => run('Reset') },
    ],
  ];
  return (
    <Toolbar>
      <Toggle label="Auto-key" tone="warning" on={autoKey} onChange={(on) => run('AutoKey', onOff(on))} />
      <span className="grow" />
      <IconButton icon={ChevronLeft} label="Previous key" isDisabled={disabled} onPress={() => run('PreviousKey')} />
      <IconButton icon={Diamond} label="Create key" onPress={keySelected} />
      <IconButton icon={ChevronRight} label="Next key" isDisabled={disabled} onPress={() => run('NextKey')} />
      <MenuButton label="More about keys" icon={Ellipsis} iconOnly variant="quiet" groups={more} />
    </Toolbar>
  );
}

export function Properties(): ReactNode {
  const selection = useStatus((status) => status.selection);
  const item = useProject(({ items }) => items[selection.at(-1) ?? ''] as Item | undefined);
  if (!item) {
    return (
      <Empty title="Nothing is selected" text="Pick an item in the Viewport or the Outliner, or add one.">
        <Button onPress={() => showPanel('outliner')}>Show Outliner</Button>
        <MenuButton label="Add" icon={Plus} groups={additions} />
      </Empty>
    );
  }
  const { type, label } = typeOf(item);
  return (
    <>
      <KeyBar item={item} />
      <div key={item.id} className="scroll item-properties">
        <div className="item-section">
          {selection.length > 1 && (
            <p className="hint channel-note">Showing the last of {selection.length} selected items.</p>
          )}
          <div className="properties">
            <span className="hint row">
              <ItemIcon item={item} /> Name
            </span>
            <CommitField label="Name" value={item.name} onCommit={(name) => run('Rename', name, item.name)} />
            <span className="hint">Parent</span>
            <RelativeSelect
              label="Parent"
              of={[item]}
              value={item.parent}
              onChange={(parent) => parentItems([item], parent)}
            />
            <span className="hint">Target</span>
            <RelativeSelect
              label="Target"
              of={[item]}
              value={item.target}
              onChange={(target) => run('TargetItem', target?.name ?? 'none', item.name)}
            />
            <LinkRow item={item} />
          </div>
        </div>
        {item.rig && (
          <Section title="Clips">
            <ClipsSection item={item} />
          </Section>
        )}
        <Section title="Motion" action={<TraitButton item={item} channel={MOTION} label="Motion" />}>
          <ChannelRows item={item} names={MOTION_CHANNELS.map(({ name }) => name)} />
        </Section>
        {type !== 'null' && (
          <Section title={label}>
            <TypeSection item={item} />
          </Section>
        )}
        {!!item.rig?.joints && (
          <Section title="Joints">
            <JointsSection item={item} />
          </Section>
        )}
        {!!item.rig?.morphs.length && (
          <Section title="Blend shapes">
            <ChannelRows item={item} names={item.rig.morphs.map((name) => MORPH_PREFIX + name)} />
          </Section>
        )}
        <Section title="Pivot">
          <Pivot item={item} />
        </Section>
      </div>
    </>
  );
}
