import './review.css';
import { useState, type ReactNode } from 'react';
import { useProject } from '../../engine/state.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { FilesExist } from './delivery.ts';
import { renderReview } from './renderReview.ts';
import { ReviewFields } from './ReviewFields.tsx';
import { problemOf, useReviewDialog, useReviewForm, type ReviewForm } from './reviewForm.ts';

function close(): void {
  useReviewDialog.setState({ open: false });
}

function Steps(): ReactNode {
  const form = useReviewForm();
  const problem = useProject((project) => problemOf(project, form));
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
