import { useState, type ReactNode } from 'react';
import { create } from 'zustand';
import { Dialog } from '../../ui/Dialog.tsx';
import { Field, TextInput } from '../../ui/fields.tsx';

interface Question {
  title: string;
  action: string;
  initial?: string;
  hint?: string;
  /** If it rejects, the dialog stays and says why. */
  submit(name: string): Promise<unknown>;
}

const useQuestion = create<{ question?: Question }>(() => ({}));
const close = (): void => useQuestion.setState({ question: undefined });

export function askName(question: Question): void {
  useQuestion.setState({ question });
}

function Asking({ title, action, initial = '', hint, submit }: Question): ReactNode {
  const [name, setName] = useState(initial);
  return (
    <Dialog
      title={title}
      action={action}
      canSubmit={name.trim() !== ''}
      onSubmit={() => submit(name).then(close)}
      onClose={close}
    >
      <Field label="Name" hint={hint}>
        <TextInput autoFocus value={name} onChange={setName} onFocus={(event) => event.target.select()} />
      </Field>
    </Dialog>
  );
}

/** Shows the question of `askName`, while there is one. */
export function NameDialog(): ReactNode {
  const question = useQuestion((state) => state.question);
  return question && <Asking {...question} />;
}
