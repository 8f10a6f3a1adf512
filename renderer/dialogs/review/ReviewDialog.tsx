import './review.css';
import { useEffect, useState, type ReactNode } from 'react';
import { call } from '../../engine/commands.ts';
import { useProject } from '../../engine/state.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { Warnings } from '../../ui/Warnings.tsx';
import { FilesExist } from './delivery.ts';
import { renderReview } from './renderReview.ts';
import { ReviewFields } from './ReviewFields.tsx';
import { asExport, problemOf, useReviewDialog, useReviewForm, type ReviewForm } from './reviewForm.ts';

function close(): void {
  useReviewDialog.setState({ open: false });
}

/** How the copy differs from the takes that it shows. */
function useWarnings(form: ReviewForm): string[] {
  const project = useProject((whole) => whole);
  const options = JSON.stringify(asExport(form));
  const [warnings, setWarnings] = useState<string[]>([]);
  useEffect(() => {
    let wanted = true;
    call('CheckExport', options).then(
      ([file]) => wanted && setWarnings(file.warnings),
      // The form shows what is wrong with the choices.
      () => wanted && setWarnings([]),
    );
    return () => void (wanted = false);
  }, [options, project]);
  return warnings;
}

function Steps(): ReactNode {
  const form = useReviewForm();
  const problem = useProject((project) => problemOf(project, form));
  const warnings = useWarnings(form);
  const [running, setRunning] = useState<AbortController>();
  const [done, setDone] = useState(0);
  const [written, setWritten] = useState<string>();
  // Leave to replace holds only for the choices that the question was asked about.
  const [clash, setClash] = useState<{ form: ReviewForm; message: string }>();
  const question = clash?.form === form ? clash.message : undefined;
  const total = form.last - form.first + 1;

  async function submit(): Promise<void> {
    const abort = new AbortController();
    setDone(0);
    setRunning(abort);
    try {
      setWritten(await renderReview(form, { replace: !!question, signal: abort.signal, onProgress: setDone }));
    } catch (error) {
      if (error instanceof FilesExist) setClash({ form, message: error.message });
      else if (!abort.signal.aborted) throw error;
    } finally {
      setRunning(undefined);
    }
  }

  if (written) {
    return (
      <Dialog key="finished" title="Review copy finished" width={560} onClose={close}>
        <p role="status" className="review-result">
          Rendered {total} {total === 1 ? 'frame' : 'frames'} to {written}
          {form.format === 'png' && total > 1 && ' and onwards'}
        </p>
        <Warnings texts={warnings} />
      </Dialog>
    );
  }
  return (
    <Dialog
      title="Render a review copy"
      width={560}
      action={question ? 'Render and replace' : 'Render'}
      canSubmit={!problem && !running}
      problem={running ? undefined : (problem ?? question)}
      onSubmit={submit}
      onClose={() => (running ? running.abort() : close())}
    >
      <ReviewFields disabled={!!running} />
      <Warnings texts={warnings} />
      {running && (
        <div className="row">
          <progress className="grow" aria-label="Rendering" value={done} max={total} />
          <span>
            {done} of {total}
          </span>
        </div>
      )}
    </Dialog>
  );
}

export function ReviewDialog(): ReactNode {
  return useReviewDialog(({ open }) => open) && <Steps />;
}
