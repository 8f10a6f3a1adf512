import './rehearsal.css';
import type { ReactNode } from 'react';
import { Keep } from './Keep.tsx';
import { PunchIn } from './PunchIn.tsx';

export function RehearsalPanel(): ReactNode {
  return (
    <div className="rehearsal">
      <Keep />
      <PunchIn />
    </div>
  );
}
