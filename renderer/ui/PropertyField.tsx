import type { ReactNode } from 'react';
import type { PropertySpec, PropertyValue } from '../../core/syntax/properties.ts';
import { CommitField, NumberField, Select, Switch } from './fields.tsx';

interface PropertyFieldProps {
  spec: PropertySpec;
  value: PropertyValue;
  /** Shows the help under the control, and not only as a tooltip. */
  explained?: boolean;
  /** Gets the value as a command takes it. */
  onCommit(text: string): unknown;
}

function Control({ spec, value, onCommit }: PropertyFieldProps): ReactNode {
  const { label, choices } = spec;
  if (typeof value === 'boolean') return <Switch label={label} on={value} onChange={(on) => onCommit(String(on))} />;
  if (choices)
    return <Select label={label} className="grow" value={String(value)} options={choices} onChange={onCommit} />;
  if (typeof value === 'string')
    return <CommitField label={label} className="grow" value={value} onCommit={onCommit} />;
  return (
    <NumberField
      label={label}
      className="grow"
      value={value}
      digits={6}
      step={spec.whole ? 1 : 0.1}
      onCommit={(number) => onCommit(String(number))}
    />
  );
}

/** A row of a `.properties` grid: the label, and the control that fits the setting. */
export function PropertyField(props: PropertyFieldProps): ReactNode {
  const { label, help, unit } = props.spec;
  return (
    <>
      <span className="hint" title={help}>
        {label}
      </span>
      <div className="row" title={help}>
        <Control {...props} />
        {unit && <span className="hint unit">{unit}</span>}
      </div>
      {props.explained && help && <p className="hint property-help">{help}</p>}
    </>
  );
}
