/** The same joint or blend shape goes by different spellings in different applications. */

/** Without a namespace such as `mixamorig:` or `blendShape1.`, letter case or separators, and with its side last. */
function plain(name: string): string {
  const words = name
    .replace(/^.*[:|]/, '')
    .replace(/^(mixamorig\d*|bip\d+|def(?=-)|blendshape\d*\.)/i, '')
    .split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})|(?<=^[LR])(?=\p{Lu}\p{Ll})/u)
    .map((word) => word.toLowerCase())
    .filter(Boolean);
  const at = words.findLastIndex((word) => /^(l|r|left|right)$/.test(word));
  return at < 0 ? words.join('') : `${words.toSpliced(at, 1).join('')}.${words[at][0]}`;
}

export const morphKey = plain;

const HUMAN_JOINTS: Record<string, string[]> = {
  hips: ['hip', 'pelvis'],
  spine: ['abdomen', 'lowerback', 'spine01'],
  spine1: ['chest', 'spine02'],
  spine2: ['chest2', 'upperchest', 'spine03'],
  neck: ['neck01'],
  shoulder: ['collar', 'clavicle'],
  arm: ['upperarm', 'uparm', 'shldr', 'humerus'],
  forearm: ['elbow', 'lowerarm', 'lowarm', 'radius'],
  hand: ['wrist'],
  upleg: ['thigh', 'upperleg', 'femur'],
  leg: ['knee', 'shin', 'calf', 'lowerleg', 'lowleg', 'tibia'],
  foot: ['ankle'],
  toebase: ['toe', 'toes', 'ball'],
};
const USUAL_NAME = new Map(Object.entries(HUMAN_JOINTS).flatMap(([usual, others]) => others.map((o) => [o, usual])));

/** For each of a skeleton's joints, a key that the same joint of another skeleton shares. */
export function jointKeys(names: readonly string[]): string[] {
  const keys = names.map(plain);
  // A skeleton that names the elbow names the other joints too, and not the bones.
  const byJoints = keys.some((key) => key.startsWith('elbow.'));
  const taken = new Set<string>();
  return keys.map((key) => {
    const [part, side] = key.split('.') as [string, string?];
    const special = side && (part === 'hip' ? 'upleg' : byJoints && part === 'shoulder' ? 'arm' : undefined);
    const usual = (special ?? USUAL_NAME.get(part) ?? part) + (side ? `.${side}` : '');
    const given = taken.has(usual) ? `${key}#` : usual;
    taken.add(given);
    return given;
  });
}
