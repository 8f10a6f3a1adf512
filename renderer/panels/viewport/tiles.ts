import type { Size } from '../../stage/shotCamera.ts';

export interface Tile extends Size {
  left: number;
  top: number;
}

const GAP = 4;

/** Lays out `count` pictures of one aspect in centred rows, as large as the view allows. */
export function layOutTiles(count: number, aspect: number, view: Size): Tile[] {
  const widthWith = (columns: number): number => {
    const rows = Math.ceil(count / columns);
    return Math.min((view.width - GAP * (columns - 1)) / columns, ((view.height - GAP * (rows - 1)) / rows) * aspect);
  };
  let columns = 1;
  for (let tried = 2; tried <= count; tried++) if (widthWith(tried) > widthWith(columns)) columns = tried;
  const width = Math.max(1, widthWith(columns));
  const height = width / aspect;
  const left = (view.width + GAP - columns * (width + GAP)) / 2;
  const top = (view.height + GAP - Math.ceil(count / columns) * (height + GAP)) / 2;
  return Array.from({ length: count }, (_, index) => ({
    left: left + (index % columns) * (width + GAP),
    top: top + Math.floor(index / columns) * (height + GAP),
    width,
    height,
  }));
}
