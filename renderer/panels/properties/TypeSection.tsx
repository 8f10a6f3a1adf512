import { ChevronDown } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { propertyOf, typeOf, type Item } from '../../../core/scene/item.ts';
import { MOTION_CHANNELS } from '../../../core/scene/itemTypes.ts';
import { lensOf } from '../../../core/scene/lens.ts';
import { gesture, run, type Run } from '../../engine/commands.ts';
import { latestFrame, useLive } from '../../engine/live.ts';
import { formatNumber } from '../../ui/fields.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { PropertyField } from '../../ui/PropertyField.tsx';
import { ChannelRows, TraitButton, useDrivers } from './ChannelRows.tsx';
import { shownValue, shownValues } from './channelState.ts';
import { hexFromLinear, linearFromHex } from './colour.ts';
import { JointSection } from './JointsSection.tsx';
import { ModelSection } from './ModelSection.tsx';
import { NumberRow } from './NumberRow.tsx';

const COLOUR = ['Color.R', 'Color.G', 'Color.B'];

/** Widths in millimetres. The frame's shape gives the height. */
const SENSOR_WIDTHS = {
  'Super 16': 12.52,
  'Micro Four Thirds': 17.3,
  'APS-C': 23.6,
  'Super 35': 24.89,
  'Full frame': 36,
  '65 mm': 52.48,
};

interface Props {
  item: Item;
}

function Settings({ item, names }: Props & { names?: string[] }): ReactNode {
  const specs = typeOf(item).properties.filter(({ name }) => names?.includes(name) ?? true);
  return (
    <div className="properties">
      {specs.map((spec) => (
        <PropertyField
          key={spec.name}
          spec={spec}
          value={propertyOf(item, spec.name) ?? spec.default}
          onCommit={(text) => run('SetProperty', spec.name, text, item.name)}
        />
      ))}
    </div>
  );
}

function Colour({ item }: Props): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const picking = useRef<Run>(run);
  const drivers = useDrivers(item);
  useLive((frame) => {
    if (picker.current) picker.current.value = hexFromLinear(COLOUR.map((name) => shownValue(item, name, frame)));
  });
  const pick = (hex: string): void =>
    linearFromHex(hex).forEach((value, part) => void picking.current('SetChannel', COLOUR[part], value, item.name));
  return (
    <>
      <div className="number-row">
        <span className="hint">Colour</span>
        <input
          ref={picker}
          type="color"
          className="input"
          aria-label="Colour"
          disabled={COLOUR.some((name) => drivers.has(name))}
          onClick={() => (picking.current = gesture())}
          onInput={(event) => pick(event.currentTarget.value)}
        />
        <span />
        <span />
        <TraitButton item={item} channel="Color" label="Colour" />
      </div>
      <ChannelRows item={item} names={COLOUR} />
    </>
  );
}

function Camera({ item }: Props): ReactNode {
  const driven = useDrivers(item).has('ApertureHeight');
  const setWidth = (step: Run, width: number): unknown =>
    step('ApertureHeight', width / 1000 / lensOf(item, shownValues(item, latestFrame())).aspect, item.name);
  const sensors = Object.entries(SENSOR_WIDTHS).map(([name, width]) => ({
    label: `${name}, ${formatNumber(width)} mm wide`,
    perform: () => setWidth(run, width),
  }));
  return (
    <>
      <ChannelRows item={item} names={['FocalLength', 'ZoomFactor', 'FocalDistance', 'LensFStop', 'ApertureHeight']} />
      <NumberRow
        label="Sensor width"
        unit="mm"
        min={1}
        step={0.1}
        locked={driven ? 'A trait drives the sensor height.' : undefined}
        read={(frame) => lensOf(item, shownValues(item, frame)).sensorWidth}
        write={setWidth}
      >
        <MenuButton
          label="Common sensors"
          icon={ChevronDown}
          iconOnly
          variant="quiet"
          groups={[sensors]}
          isDisabled={driven}
        />
      </NumberRow>
      <Settings item={item} />
    </>
  );
}

function Light({ item }: Props): ReactNode {
  const kind = propertyOf(item, 'Kind');
  return (
    <>
      <Settings item={item} names={kind === 'area' ? ['Kind', 'Width', 'Height'] : ['Kind', 'Shadows']} />
      <ChannelRows item={item} names={kind === 'spot' ? ['Intensity', 'ConeAngle', 'EdgeAngle'] : ['Intensity']} />
      <Colour item={item} />
    </>
  );
}

/** What an item has besides its motion. */
export function TypeSection({ item }: Props): ReactNode {
  if (item.type === 'camera') return <Camera item={item} />;
  if (item.type === 'light') return <Light item={item} />;
  if (item.type === 'model') return <ModelSection item={item} />;
  if (item.type === 'joint') return <JointSection item={item} />;
  const names = typeOf(item)
    .channels.slice(MOTION_CHANNELS.length)
    .map(({ name }) => name);
  return (
    <>
      <Settings item={item} />
      <ChannelRows item={item} names={names.filter((name) => !COLOUR.includes(name))} />
      {names.includes(COLOUR[0]) && <Colour item={item} />}
    </>
  );
}
