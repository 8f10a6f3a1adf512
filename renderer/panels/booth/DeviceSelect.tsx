import type { ReactNode } from 'react';
import { deviceNamed } from '../../../core/devices/names.ts';
import type { TrackSpec } from '../../../core/devices/tracks.ts';
import { useEngine } from '../../engine/state.ts';
import { Select } from '../../ui/fields.tsx';

/** Undefined while the device is absent. */
export function useTracks(device: string): readonly TrackSpec[] | undefined {
  return deviceNamed(
    useEngine((state) => state.devices),
    device,
  )?.tracks;
}

interface NameSelectProps {
  label: string;
  value: string;
  /** What the empty name is shown as. */
  blank: string;
  allowBlank?: boolean;
  onChange(name: string): unknown;
}

/** A chosen name that is not on offer now stays chosen. */
export function NameSelect({ names, blank, allowBlank, ...props }: NameSelectProps & { names: string[] }): ReactNode {
  const { value } = props;
  const others = value === '' || names.includes(value) ? [] : [value];
  return <Select {...props} options={[{ value: '', label: blank, disabled: !allowBlank }, ...others, ...names]} />;
}

export function DeviceSelect(props: NameSelectProps): ReactNode {
  return <NameSelect {...props} names={useEngine((state) => state.devices).map(({ name }) => name)} />;
}
