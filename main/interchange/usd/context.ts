import type { ImportContext, SourceFile } from '../kit/importer.ts';
import type { Clock } from './transforms.ts';

export interface StageContext extends Clock, Pick<ImportContext, 'note'> {
  metresPerUnit: number;
  find(asset: string, from?: SourceFile): SourceFile | undefined;
  /** A number that is the same for the same object, to make keys with. */
  idOf(value: object): number;
}
