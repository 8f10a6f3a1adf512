import { useState, type ReactNode } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { messageOf } from '../../core/base/errors.ts';
import { Button } from './Button.tsx';

interface DialogProps {
  title: string;
  width?: number;
  /** The confirming button's label. Without it there is only Close. */
  action?: string;
  canSubmit?: boolean;
  problem?: string;
  /** If it rejects, the dialog shows why and keeps what was typed. */
  onSubmit?(): unknown;
  onClose(): void;
  children: ReactNode;
}

export function Dialog(props: DialogProps): ReactNode {
  const { title, width = 420, action, canSubmit = true, problem, onSubmit, onClose, children } = props;
  const [failure, setFailure] = useState<string>();
  const [busy, setBusy] = useState(false);

  async function submit(): Promise<void> {
    if (!canSubmit || busy) return;
    setBusy(true);
    setFailure(undefined);
    try {
      await onSubmit?.();
    } catch (error) {
      setFailure(messageOf(error));
    }
    setBusy(false);
  }

  return (
    <ModalOverlay className="overlay" isOpen onOpenChange={onClose}>
      <Modal className="dialog" style={{ width }}>
        <AriaDialog>
          <form
            onSubmit={(event) => {
              event.preventDefault();
              void submit();
            }}
          >
            <Heading slot="title" className="dialog-title">
              {title}
            </Heading>
            <div className="stack dialog-body">{children}</div>
            <footer className="row">
              <p className="problem grow" role={(failure ?? problem) ? 'alert' : undefined}>
                {failure ?? problem}
              </p>
              <Button onPress={onClose}>{action ? 'Cancel' : 'Close'}</Button>
              {action && (
                <Button type="submit" variant="primary" isDisabled={!canSubmit}>
                  {action}
                </Button>
              )}
            </footer>
          </form>
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}
