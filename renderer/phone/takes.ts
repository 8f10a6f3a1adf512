/** The slate, and the strip that steps through takes and rates them. */
import { RATINGS, type PhoneState, type TransportAction } from '../../core/phone/messages.ts';
import { element, write } from './controls.ts';

const stars = [...element('stars').querySelectorAll('button')];

export function showTakes({ slate, chosen, stars: rating, recording, startsIn }: PhoneState): void {
  write('slate', slate);
  write('chosen', chosen ?? 'No take');
  for (const button of element('takes').querySelectorAll('button')) {
    button.disabled = recording || startsIn !== null || (stars.includes(button) ? rating : chosen) === null;
  }
  stars.forEach((star, index) => {
    star.toggleAttribute('data-lit', index < (rating ?? 0));
    star.ariaPressed = String(index + 1 === rating);
  });
}

/** Pressing the present rating again clears it. */
export function listenToTakes(press: (action: TransportAction) => void): void {
  element('previous').onclick = () => press('previous');
  element('next').onclick = () => press('next');
  stars.forEach((star, index) => (star.onclick = () => press(RATINGS[star.ariaPressed === 'true' ? 0 : index + 1])));
}
