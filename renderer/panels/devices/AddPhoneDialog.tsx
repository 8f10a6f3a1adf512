import './phone.css';
import { useState, type ReactNode } from 'react';
import { PHONE_PORT, type PhoneInfo } from '../../../core/phone/link.ts';
import { call, useQuery } from '../../engine/commands.ts';
import { useRevision } from '../../engine/state.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Field, Select, TextInput } from '../../ui/fields.tsx';
import { PhonePairing } from './PhonePairing.tsx';

interface NetworkProps {
  paired: PhoneInfo[];
  onShow(device: string): void;
  onClose(): void;
}

function ChooseNetwork({ paired, onShow, onClose }: NetworkProps): ReactNode {
  const interfaces = useQuery(null, 'ListPhoneInterfaces') ?? [];
  const [chosen, setHost] = useState<string>();
  const [port, setPort] = useState(String(PHONE_PORT));
  const host = chosen ?? interfaces.at(0)?.address ?? '';
  const options = interfaces.map(({ name, address, loopback }) => ({
    value: address,
    label: `${address} (${loopback ? 'this computer only' : name})`,
  }));
  return (
    <Dialog
      title="Add phone"
      action="Show code"
      canSubmit={host !== ''}
      onSubmit={() => call('PairPhone', `${host}:${port}`).then(onShow)}
      onClose={onClose}
    >
      <p className="hint">
        A phone becomes a camera through its browser, with nothing to install. Backlot serves one page on the network
        that you choose, until you turn its manager off.
      </p>
      <Field label="Network" hint="The one that the phone is on.">
        <Select value={host} options={options} onChange={setHost} />
      </Field>
      <Field label="Port">
        <TextInput value={port} onChange={setPort} inputMode="numeric" />
      </Field>
      {paired.length > 0 && <h3 className="heading">Paired already</h3>}
      {paired.map(({ device, address }) => (
        <div className="row" key={device}>
          <span className="grow clip">
            {device} <span className="hint">{address}</span>
          </span>
          <Button aria-label={`Code and key of ${device}`} onPress={() => onShow(device)}>
            Code and key…
          </Button>
        </div>
      ))}
    </Dialog>
  );
}

export function AddPhoneDialog({ onClose }: { onClose(): void }): ReactNode {
  const paired = (useQuery(useRevision('phones'), 'ListPhones') ?? []).filter((phone) => phone.paired);
  const [shown, setShown] = useState<string>();
  const phone = paired.find(({ device }) => device === shown);
  if (phone) return <PhonePairing phone={phone} onClose={onClose} />;
  return <ChooseNetwork paired={paired} onShow={setShown} onClose={onClose} />;
}
