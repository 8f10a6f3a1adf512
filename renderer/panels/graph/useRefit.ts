import { useReactFlow, useStoreApi } from '@xyflow/react';
import { useEffect, useRef } from 'react';
import { FIT } from './GraphCanvas.tsx';

/**
 * Gives a function to call after an edit. It reloads `view` and fits the canvas in the frame that first shows the
 * result, so that nothing moves from under the pointer.
 */
export function useRefit(view: unknown, reload: () => void): () => void {
  const flow = useReactFlow();
  const store = useStoreApi();
  const wanted = useRef(false);

  useEffect(() => {
    if (!wanted.current) return;
    wanted.current = false;
    requestAnimationFrame(() => {
      // `fitView` waits for the next measurement. Left alone, it would take the old size of a node that has grown.
      void flow.fitView(FIT);
      const { domNode, updateNodeInternals } = store.getState();
      const updates = [...(domNode?.querySelectorAll<HTMLDivElement>('.react-flow__node') ?? [])].map(
        (nodeElement) => ({ id: nodeElement.dataset.id ?? '', nodeElement, force: true }),
      );
      updateNodeInternals(new Map(updates.map((update) => [update.id, update])));
    });
  }, [view, flow, store]);

  return () => {
    wanted.current = true;
    reload();
  };
}
