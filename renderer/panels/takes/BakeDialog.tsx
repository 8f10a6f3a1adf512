import type { ReactNode } from 'react';
import { z } from 'zod';
import { create } from 'zustand';
import { call } from '../../engine/commands.ts';
import { remembered } from '../../engine/remembered.ts';
import { notify } from '../../services/notices.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { ReductionFields, reductionSchema } from '../../ui/ReductionFields.tsx';

const useReduction = remembered('bake', z.object(reductionSchema));

/** The take that the dialog is open for. */
export const useBaking = create<{ take?: { trait: string; number: number } }>(() => ({}));

const close = (): void => useBaking.setState({ take: undefined });

async function bake(trait: string, number: number): Promise<void> {
  const { reduce, millimetres, degrees } = useReduction.getState();
  const keys = await (reduce ? call('BakeTake', trait, number, millimetres, degrees) : call('BakeTake', trait, number));
  const count = `${keys} ${keys === 1 ? 'key' : 'keys'}`;
  notify('info', `Baked take ${number} to ${count}. The keys show once ${trait} is inactive in the Studio.`);
  close();
}

export function BakeDialog(): ReactNode {
  const { take } = useBaking();
  const reduction = useReduction();
  if (!take) return null;
  return (
    <Dialog
      title={`Bake take ${take.number} to keys`}
      action="Bake"
      onSubmit={() => bake(take.trait, take.number)}
      onClose={close}
    >
      <ReductionFields value={reduction} onChange={(change) => useReduction.setState(change)} />
    </Dialog>
  );
}
