import type { ReactNode } from 'react';
import { z } from 'zod';
import { NumberField, Switch } from './fields.tsx';

export const reductionSchema = {
  reduce: z.boolean().default(false),
  millimetres: z.number().default(0.5),
  degrees: z.number().default(0.05),
};

type Reduction = z.infer<z.ZodObject<typeof reductionSchema>>;

/** Whether to reduce keys, and by how much. */
export function ReductionFields({
  value,
  onChange,
}: {
  value: Reduction;
  onChange(change: Partial<Reduction>): void;
}): ReactNode {
  const field = { disabled: !value.reduce, style: { width: 64 } };
  return (
    <div className="row">
      <Switch labelled label="Reduce keys" on={value.reduce} onChange={(reduce) => onChange({ reduce })} />
      <span className="hint">to within</span>
      <NumberField
        {...field}
        label="Tolerance in millimetres"
        step={0.1}
        value={value.millimetres}
        onCommit={(millimetres) => onChange({ millimetres })}
      />
      <span className="hint">mm and</span>
      <NumberField
        {...field}
        label="Tolerance in degrees"
        step={0.01}
        value={value.degrees}
        onCommit={(degrees) => onChange({ degrees })}
      />
      <span className="hint">degrees</span>
    </div>
  );
}
