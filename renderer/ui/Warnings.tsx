import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

/** What the user should weigh before going on. `children` are ways to put it right. */
export function Warnings({ texts, children }: { texts: readonly string[]; children?: ReactNode }): ReactNode {
  if (texts.length === 0) return null;
  return (
    <section className="warnings" aria-label="Warnings" aria-live="polite">
      <TriangleAlert size={16} aria-hidden />
      <div className="grow" tabIndex={0}>
        {texts.map((text) => (
          <p key={text}>{text}</p>
        ))}
      </div>
      {children}
    </section>
  );
}
