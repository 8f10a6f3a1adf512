import type { ReactNode } from 'react';
import { listed } from '../../../core/base/words.ts';
import type { Loading } from '../../stage/stageScene.ts';
import { Button } from '../../ui/Button.tsx';

export const ALL_LOADED: Loading = { waiting: 0, progress: 1, failed: [] };

const models = (count: number): string => `${count.toLocaleString('en')} ${count === 1 ? 'model' : 'models'}`;

/** Says that the picture is not whole yet, or why it will not be. */
export function LoadingNote({ loading, onRetry }: { loading: Loading; onRetry(): void }): ReactNode {
  const { waiting, progress, failed } = loading;
  if (waiting > 0) {
    return (
      <p className="viewport-loading row" role="status">
        Loading {models(waiting)}
        <progress value={progress} aria-label="Loading models" />
      </p>
    );
  }
  if (failed.length === 0) return null;
  const names = listed(
    failed.map(({ name }) => name),
    3,
  );
  return (
    <p className="viewport-loading row" role="alert" data-tone="warning">
      <span>{`${models(failed.length)} could not be loaded (${names}): ${failed[0].cause}.`}</span>
      <Button onPress={onRetry}>Try again</Button>
    </p>
  );
}
