/** Metres a second. Moved at this pace, the figure's feet do not slide in its walk. */
export const FIGURE_PACE = 1.1;
