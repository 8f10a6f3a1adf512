const sided = (...names: string[]): string[] => names.flatMap((name) => [`${name}Left`, `${name}Right`]);
const eye = (side: string): string[] =>
  ['Blink', 'LookDown', 'LookIn', 'LookOut', 'LookUp', 'Squint', 'Wide'].map((move) => `Eye${move}${side}`);

/** ARKit's blend shapes, in the order that Live Link Face sends them. */
export const FACE_SHAPES = [
  ...eye('Left'),
  ...eye('Right'),
  ...['JawForward', 'JawLeft', 'JawRight', 'JawOpen', 'MouthClose', 'MouthFunnel', 'MouthPucker'],
  ...sided('Mouth', 'MouthSmile', 'MouthFrown', 'MouthDimple', 'MouthStretch'),
  ...['MouthRollLower', 'MouthRollUpper', 'MouthShrugLower', 'MouthShrugUpper'],
  ...sided('MouthPress', 'MouthLowerDown', 'MouthUpperUp', 'BrowDown'),
  ...['BrowInnerUp', ...sided('BrowOuterUp'), 'CheekPuff', ...sided('CheekSquint', 'NoseSneer'), 'TongueOut'],
];
