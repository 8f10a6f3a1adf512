export interface SpaceMouseModel {
  name: string;
  /** By bit of the button report. A gap is a bit that the model does not use. */
  buttons: readonly (string | undefined)[];
  /** Keys that come only in the list of held keys, by their code there. */
  listedKeys?: ReadonlyMap<number, string>;
  wireless?: boolean;
  noLed?: boolean;
}

const LOGITECH = 0x046d;
const CONNEXION = 0x256f;

const words = (text: string): string[] => text.split(' ');
const numbered = (count: number): string[] => Array.from({ length: count }, (_, index) => String(index + 1));

const TWO = words('Menu Fit');
const EXPLORER = words('1 2 Top Left Right Front Esc Alt Shift Ctrl Fit Panel Plus Minus 2D');
const PILOT = [
  ...numbered(6),
  ...words('Top Left Right Front Esc Alt Shift Ctrl Fit Panel Plus Minus Dom 3DLock Config'),
];
const COMMON = [
  ...words('Menu Fit Top Left Right Front Bottom Back RollCW RollCCW ISO1 ISO2'),
  ...numbered(10),
  ...words('Esc Alt Shift Ctrl RotationLock PanZoom Dominant Plus Minus'),
];

const masked = (mask: number): (string | undefined)[] =>
  COMMON.map((name, bit) => ((mask >>> bit) & 1 ? name : undefined));
const PRO = masked(0x07c0f137);
const ENTERPRISE = masked(0x07fff537);
const ENTERPRISE_KEYS = new Map([
  [77, '11'],
  [78, '12'],
  [36, 'Enter'],
  [37, 'Delete'],
  [175, 'Tab'],
  [176, 'Space'],
  [103, 'V1'],
  [104, 'V2'],
  [105, 'V3'],
]);

/** Where the buttons are not known, every bit that any model uses is offered by number. */
const UNKNOWN = numbered(32);

const MODELS: Record<number, Record<number, SpaceMouseModel | undefined> | undefined> = {
  [LOGITECH]: {
    0xc603: { name: 'SpaceMouse Plus XT', buttons: numbered(11) },
    0xc605: { name: 'CadMan', buttons: UNKNOWN },
    0xc606: { name: 'SpaceMouse Classic', buttons: UNKNOWN },
    0xc621: { name: 'SpaceBall 5000', buttons: numbered(12) },
    0xc623: { name: 'SpaceTraveler', buttons: numbered(8) },
    0xc625: { name: 'SpacePilot', buttons: PILOT, noLed: true },
    0xc626: { name: 'SpaceNavigator', buttons: TWO },
    0xc627: { name: 'SpaceExplorer', buttons: EXPLORER },
    0xc628: { name: 'SpaceNavigator for Notebooks', buttons: TWO },
    0xc629: { name: 'SpacePilot Pro', buttons: COMMON },
    0xc62b: { name: 'SpaceMouse Pro', buttons: PRO },
  },
  [CONNEXION]: {
    0xc62e: { name: 'SpaceMouse Wireless', buttons: TWO, wireless: true },
    0xc62f: { name: 'SpaceMouse Wireless', buttons: TWO, wireless: true },
    0xc631: { name: 'SpaceMouse Pro Wireless', buttons: PRO, wireless: true },
    0xc632: { name: 'SpaceMouse Pro Wireless', buttons: PRO, wireless: true },
    0xc633: { name: 'SpaceMouse Enterprise', buttons: ENTERPRISE, listedKeys: ENTERPRISE_KEYS },
    0xc635: { name: 'SpaceMouse Compact', buttons: TWO },
    0xc636: { name: 'SpaceMouse Module', buttons: UNKNOWN },
    0xc638: { name: 'SpaceMouse Pro Wireless BT', buttons: PRO, wireless: true },
    0xc63a: { name: 'SpaceMouse Wireless BT', buttons: TWO, wireless: true },
    0xc652: { name: 'SpaceMouse on Universal Receiver', buttons: PRO, wireless: true },
    0xc65a: { name: 'SpaceMouse on Universal Receiver', buttons: PRO, wireless: true },
    0xc65c: { name: 'SpaceMouse on Universal Receiver', buttons: PRO, wireless: true },
  },
};

/** The maker's mice, keyboards, and a virtual device that its macOS driver adds. */
const NOT_3D_MICE = new Set([0xc62c, 0xc650, 0xc651, 0xc654, 0xc655, 0xc656, 0xc657, 0xc664, 0xc665, 0xc668, 0xc671]);

export function knownModel(vendorId: number, productId: number): SpaceMouseModel | undefined {
  return MODELS[vendorId]?.[productId];
}

/** A newer product of the maker. It is a 3D mouse only if it also declares itself a multi-axis controller. */
export function assumedModel(vendorId: number, productId: number, name: string): SpaceMouseModel | undefined {
  if (vendorId !== CONNEXION || NOT_3D_MICE.has(productId)) return undefined;
  return { name: name.trim() || 'SpaceMouse', buttons: COMMON, wireless: true };
}
