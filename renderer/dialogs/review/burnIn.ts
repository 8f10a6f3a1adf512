/** Writes texts at the left, centre and right of a dark band along the bottom. A long one is squeezed into its third. */
export function burnIn(context: CanvasRenderingContext2D, texts: [string, string, string]): void {
  if (texts.every((text) => text === '')) return;
  const { width, height } = context.canvas;
  const em = Math.max(9, Math.round(width / 56));
  context.fillStyle = 'rgb(0 0 0 / 65%)';
  context.fillRect(0, height - 2 * em, width, 2 * em);
  context.fillStyle = 'white';
  context.font = `${em}px monospace`;
  context.textBaseline = 'middle';
  (['left', 'center', 'right'] as const).forEach((align, index) => {
    context.textAlign = align;
    context.fillText(texts[index], em + (index * (width - 2 * em)) / 2, height - em, (width - 2 * em) / 3);
  });
}
