import type { ReactNode } from 'react';
import { z } from 'zod';
import { create } from 'zustand';
import { remembered } from '../../engine/remembered.ts';
import { notify } from '../../services/notices.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { ReductionFields, reductionSchema } from '../../ui/ReductionFields.tsx';

const useReduction = remembered('bake', z.object(reductionSchema));

interface BakeOrder {
  name: string;
  traits: string[];
  /** Gives the number of keys. */
  bake(millimetres?: number, degrees?: number): Promise<number>;
}

/** What the dialog is open for. */
export const useBaking = create<{ order?: BakeOrder }>(() => ({}));

const close = (): void => useBaking.setState({ order: undefined });

async function submit(order: BakeOrder): Promise<void> {
  const { reduce, millimetres, degrees } = useReduction.getState();
  const keys = await (reduce ? order.bake(millimetres, degrees) : order.bake());
  const count = `${keys} ${keys === 1 ? 'key' : 'keys'}`;
  const traits = order.traits.length === 1 ? `${order.traits[0]} is` : 'its traits are';
  notify('info', `Baked ${order.name} to ${count}. The keys show once ${traits} inactive in the Studio.`);
  close();
}

export function BakeDialog(): ReactNode {
  const { order } = useBaking();
  const reduction = useReduction();
  if (!order) return null;
  return (
    <Dialog title={`Bake ${order.name} to keys`} action="Bake" onSubmit={() => submit(order)} onClose={close}>
      <ReductionFields value={reduction} onChange={(change) => useReduction.setState(change)} />
    </Dialog>
  );
}
