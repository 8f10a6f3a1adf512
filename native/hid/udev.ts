/** Below 73, where systemd acts on the `uaccess` tag. */
export const UDEV_RULE_FILE = '/etc/udev/rules.d/70-backlot.rules';

export interface UdevMatch {
  vendorId: number;
  /** Absent for all of a vendor's products. */
  productId?: number;
}

/** 3Dconnexion's older models have the vendor id of Logitech, whose keyboards must stay closed. */
const OLDER_3D_MICE = [0xc603, 0xc605, 0xc606, 0xc621, 0xc623, 0xc625, 0xc626, 0xc627, 0xc628, 0xc629, 0xc62b];
/** PS Move (two models), DualShock 4 (two and the wireless adapter), DualSense and DualSense Edge. */
const SONY_CONTROLLERS = [0x03d5, 0x0c5e, 0x05c4, 0x09cc, 0x0ba0, 0x0ce6, 0x0df2];

export const hexId = (id: number): string => id.toString(16).padStart(4, '0');

/** The kernel names a HID device BUS:VENDOR:PRODUCT.N, over USB and Bluetooth alike. */
function ruleLine({ vendorId, productId }: UdevMatch): string {
  const product = productId === undefined ? '*' : `${hexId(productId)}.*`;
  return `KERNEL=="hidraw*", KERNELS=="${`*:${hexId(vendorId)}:${product}`.toUpperCase()}", TAG+="uaccess"`;
}

/** Lines that let whoever is logged in at the machine open 3D mice, PlayStation controllers and `others`. */
export function udevRule(others: readonly UdevMatch[] = []): string[] {
  const lines = [
    '# 3Dconnexion',
    ruleLine({ vendorId: 0x256f }),
    ...OLDER_3D_MICE.map((productId) => ruleLine({ vendorId: 0x046d, productId })),
    '# Sony',
    ...SONY_CONTROLLERS.map((productId) => ruleLine({ vendorId: 0x054c, productId })),
  ];
  const covered = (match: UdevMatch): boolean =>
    lines.includes(ruleLine(match)) || lines.includes(ruleLine({ vendorId: match.vendorId }));
  const more = new Set(others.filter((match) => !covered(match)).map(ruleLine));
  return more.size > 0 ? [...lines, '# Other devices that could not be opened', ...more] : lines;
}
