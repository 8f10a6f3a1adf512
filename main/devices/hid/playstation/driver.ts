import type { HidDriver } from '../../kit/hidCodec.ts';
import { MoveCodec } from './move.ts';
import { MOVE_MODELS } from './moveModels.ts';
import { PadCodec } from './pad.ts';
import { PAD_MODELS } from './padModels.ts';

const SONY = 0x054c;

export const playStationDriver: HidDriver = {
  matches: ({ vendorId, productId }) => vendorId === SONY && (productId in PAD_MODELS || productId in MOVE_MODELS),
  create: ({ productId }) =>
    productId in PAD_MODELS ? new PadCodec(PAD_MODELS[productId]) : new MoveCodec(MOVE_MODELS[productId]),
};
