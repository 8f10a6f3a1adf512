import { useLayoutEffect, useState } from 'react';

/** Rows drawn beyond each edge, so that Tab always finds a next one. */
const SPARE_ROWS = 6;

/** The rows, from `first` up to but not including `end`, that a scrolling list of equal rows has to draw. */
export function useRowWindow(
  scroller: HTMLElement | null,
  count: number,
  rowHeight: number,
): [first: number, end: number] {
  const [top, setTop] = useState(0);
  const [fitting, setFitting] = useState(0);

  useLayoutEffect(() => {
    if (!scroller) return;
    const measure = (): void => {
      setTop(Math.floor(scroller.scrollTop / rowHeight));
      setFitting(Math.ceil(scroller.clientHeight / rowHeight));
    };
    const scrolled = (): void => {
      // Leaving a field commits it, which it could no longer do once its row was gone.
      const field = document.activeElement;
      if (field instanceof HTMLInputElement && scroller.contains(field)) {
        const offset = field.getBoundingClientRect().top - scroller.getBoundingClientRect().top;
        if (offset < -rowHeight || offset > scroller.clientHeight + rowHeight) field.blur();
      }
      measure();
    };
    const observer = new ResizeObserver(measure);
    observer.observe(scroller);
    scroller.addEventListener('scroll', scrolled);
    return () => {
      observer.disconnect();
      scroller.removeEventListener('scroll', scrolled);
    };
  }, [scroller, rowHeight]);

  const first = Math.max(0, Math.min(top, count - fitting) - SPARE_ROWS);
  return [first, Math.min(count, first + fitting + 2 * SPARE_ROWS)];
}
