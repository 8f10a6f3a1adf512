import { useState, type ReactNode } from 'react';
import { encode } from 'uqr';
import { messageOf } from '../../../core/base/errors.ts';
import { namesOf } from '../../../core/devices/names.ts';
import { cameraOfPhone } from '../../../core/phone/camera.ts';
import { stateOf, STEP_LABELS, STEP_TONES, STEPS, type PhoneInfo } from '../../../core/phone/link.ts';
import { call, useQuery } from '../../engine/commands.ts';
import { useEngine } from '../../engine/state.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';

function QrCode({ text }: { text: string }): ReactNode {
  const { size, data } = encode(text, { ecc: 'M', border: 4 });
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg role="img" aria-label="Pairing code" viewBox={`0 0 ${size} ${size}`} shapeRendering="crispEdges">
      <path d={squares.join('')} />
    </svg>
  );
}

export function PhonePairing({ phone, onClose }: { phone: PhoneInfo; onClose(): void }): ReactNode {
  const { device } = phone;
  const link = useQuery(null, 'GetPhoneLink', device);
  const camera = useEngine(({ project, devices }) => cameraOfPhone(project, namesOf(devices, device))?.name);
  const [applied, setApplied] = useState(false);
  const [problem, setProblem] = useState<string>();
  const attempt = (work: Promise<unknown>): void => {
    setProblem(undefined);
    work.catch((error: unknown) => setProblem(messageOf(error)));
  };

  async function drive(item: string): Promise<void> {
    await call('ApplyPreset', 'Phone Camera', item, device);
    await call('Live', 'on');
    setApplied(true);
  }

  return (
    <Dialog title={`Pair ${device}`} width={580} problem={problem} onClose={onClose}>
      <div className="phone-pairing">
        <div className="phone-code">{link && <QrCode text={link} />}</div>
        <div className="stack">
          <ol aria-label="Steps of pairing">
            {STEPS.map((step) => {
              const state = stateOf(step, phone);
              return (
                <li key={step}>
                  {STEP_LABELS[step]} <span data-tone={STEP_TONES[state]}>{state !== 'later' && state}</span>
                </li>
              );
            })}
          </ol>
          <p className="grow" role="status">
            {phone.advice} {applied && `It drives ${camera}.`}
          </p>
          <div className="row wrap">
            <Button variant="primary" isDisabled={!camera} onPress={() => camera && attempt(drive(camera))}>
              Apply Phone Camera
            </Button>
            <Button onPress={() => attempt(call('RevokePhone', device))}>Revoke key</Button>
          </div>
          <p className="hint">
            {camera ? `The preset replaces the motion, zoom and focus graphs of ${camera}.` : 'Add a camera first.'}
          </p>
        </div>
      </div>
      <p className="hint phone-link">{link}</p>
      <p className="hint">Keep the code to yourself: whoever has it can move this device, see the shot and record.</p>
    </Dialog>
  );
}
