/** InterSense records, written with no code or constant of the driver's. */

export function sealed(record) {
  record[0] = 0xff;
  record[3] = record.subarray(4).reduce((sum, byte) => sum + byte, 0) % 256;
  return record;
}

/** `angles` is yaw, pitch and roll; `position` is forward, right and down. */
export function stationRecord(fields = {}) {
  const { station = 1, quality = 255, buttons = 0, analogs = [127, 127] } = fields;
  const { angles = [0, 0, 0], position = [0, 0, 0], time = 0 } = fields;
  const record = Buffer.alloc(44);
  record.set([0, 1, 0, 0, 3, station, quality, buttons, ...analogs]);
  [...angles, ...position, time].forEach((value, index) => record.writeFloatLE(value, 16 + 4 * index));
  return sealed(record);
}

export function lensRecord(station, encoders, measures) {
  const record = Buffer.alloc(44);
  record.set([0, 2, 0, 0, station]);
  encoders.forEach((value, index) => record.writeInt32LE(value, 12 + 4 * index));
  measures.forEach((value, index) => record.writeFloatLE(value, 28 + 4 * index));
  return sealed(record);
}
