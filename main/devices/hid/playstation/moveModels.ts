import { int16, unsigned } from './bytes.ts';
import { nominalCalibration, type Calibration, type MoveCalibrationLayout, type WordReader } from './calibration.ts';

export interface MoveModel {
  /** Sensor samples in a report. */
  samples: number;
  word: WordReader;
  /** An estimate, for a controller that does not give its calibration. */
  nominal: Calibration;
  calibration: MoveCalibrationLayout;
}

const ZCM1: MoveModel = {
  samples: 2,
  word: (bytes, at) => unsigned(bytes, at, 2) - 0x8000,
  nominal: nominalCalibration(11, 4096),
  calibration: {
    blocks: [0x00, 0x01, 0x82],
    accelMinus: [0x0a, 0x24, 0x14],
    accelPlus: [0x16, 0x1e, 0x08],
    gyroBias: [0x2a, 0x2c, 0x2e],
    gyroPlus: [0x46, 0x50, 0x5a],
    // It was measured turning one way only, against rest.
    gyroMinus: [0x2a, 0x2c, 0x2e],
    gyroSpan: 480,
  },
};

const ZCM2: MoveModel = {
  samples: 1,
  word: int16,
  nominal: nominalCalibration(16, 4096),
  calibration: {
    blocks: [0x00, 0x81],
    accelMinus: [0x08, 0x16, 0x24],
    accelPlus: [0x02, 0x10, 0x1e],
    gyroBias: [0x26, 0x28, 0x2a],
    gyroPlus: [0x30, 0x38, 0x40],
    gyroMinus: [0x42, 0x4a, 0x52],
    gyroSpan: 1080,
  },
};

/** By product id. */
export const MOVE_MODELS: Readonly<Record<number, MoveModel>> = { 0x03d5: ZCM1, 0x0c5e: ZCM2 };
