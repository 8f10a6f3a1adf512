export function element<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

/** Leaves unchanged text alone, so that a screen reader does not repeat it. */
export function write(id: string, text: string): void {
  if (element(id).textContent !== text) element(id).textContent = text;
}

/** A sprung stick. Each axis is -1 to 1, right and up, and squared for fine control near the middle. */
export function stick(pad: HTMLElement, sideways: boolean): { x: number; y: number } {
  const knob = pad.firstElementChild as HTMLElement;
  const value = { x: 0, y: 0 };
  const set = (x: number, y: number): void => {
    const length = Math.hypot(x, y);
    const [right, up] = [x / Math.max(1, length), y / Math.max(1, length)];
    value.x = right * Math.min(1, length);
    value.y = up * Math.min(1, length);
    knob.style.translate = `${right * 64}% ${-up * 64}%`;
  };
  const follow = ({ pointerId, clientX, clientY }: PointerEvent): void => {
    if (!pad.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = pad.getBoundingClientRect();
    set(sideways ? (2 * (clientX - left)) / width - 1 : 0, 1 - (2 * (clientY - top)) / height);
  };
  pad.addEventListener('pointerdown', (event) => {
    pad.setPointerCapture(event.pointerId);
    follow(event);
  });
  pad.addEventListener('pointermove', follow);
  for (const end of ['pointerup', 'pointercancel', 'lostpointercapture']) pad.addEventListener(end, () => set(0, 0));
  return value;
}

export interface Slider {
  value: number;
  set(value: number): void;
}

/** Equal steps along it are equal ratios, as on a lens. */
export function slider(
  input: HTMLInputElement,
  { min, max, usual }: { min: number; max: number; usual: number },
  format: (value: number) => string,
): Slider {
  const control: Slider = {
    value: usual,
    set(value) {
      control.value = Math.min(max, Math.max(min, value));
      input.valueAsNumber = Math.log(control.value / min) / Math.log(max / min);
      input.ariaValueText = (input.nextElementSibling as HTMLElement).textContent = format(control.value);
    },
  };
  input.addEventListener('input', () => control.set(min * (max / min) ** input.valueAsNumber));
  control.set(usual);
  return control;
}
