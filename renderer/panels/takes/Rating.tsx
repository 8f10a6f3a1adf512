import { Star } from 'lucide-react';
import { useId, type ReactNode } from 'react';

interface RatingProps {
  label: string;
  stars: number;
  disabled: boolean;
  onChange(stars: number): unknown;
}

/** Radio buttons, so that it is one stop for Tab. Pressing the present rating again clears it. */
export function Rating({ label, stars, disabled, onChange }: RatingProps): ReactNode {
  const group = useId();
  return (
    <div
      className="rating"
      role="radiogroup"
      aria-label={label}
      onKeyDown={(event) => {
        if (event.key.startsWith('Arrow')) event.stopPropagation();
        if (event.key !== 'Delete' && event.key !== 'Backspace') return;
        event.preventDefault();
        onChange(0);
      }}
    >
      {[1, 2, 3, 4, 5].map((count) => (
        <span key={count} data-lit={count <= stars || undefined}>
          <Star />
          <input
            type="radio"
            name={group}
            aria-label={count === 1 ? '1 star' : `${count} stars`}
            checked={count === stars}
            disabled={disabled}
            readOnly
            onClick={() => onChange(count === stars ? 0 : count)}
          />
        </span>
      ))}
    </div>
  );
}
