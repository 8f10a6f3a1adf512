import { useEffect, useState, type RefObject } from 'react';

export const ROW_HEIGHT = 24;
const SPARE_ROWS = 10;

/** The rows of a scrolling list that are worth drawing, the end exclusive. It keeps the `current` row in view. */
export function useRowWindow(list: RefObject<HTMLElement | null>, current: number): { start: number; end: number } {
  const [start, setStart] = useState(0);
  const [end, setEnd] = useState(0);

  useEffect(() => {
    const element = list.current;
    if (!element) return;
    const measure = (): void => {
      setStart(Math.max(0, Math.floor(element.scrollTop / ROW_HEIGHT) - SPARE_ROWS));
      setEnd(Math.ceil((element.scrollTop + element.clientHeight) / ROW_HEIGHT) + SPARE_ROWS);
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure);
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', measure);
    };
  }, [list]);

  useEffect(() => {
    const element = list.current;
    if (!element || current < 0) return;
    const top = current * ROW_HEIGHT;
    element.scrollTo({ top: Math.min(top, Math.max(element.scrollTop, top + ROW_HEIGHT - element.clientHeight)) });
  }, [list, current]);

  return { start, end };
}
