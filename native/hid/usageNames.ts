/** Names for the usages that controls commonly have. Tracks take them, so a name never changes. */
import { formatUsage, idOf, pageOf, usageOf } from './usages.ts';

export const BUTTON_PAGE = 0x09;
export const KEYBOARD_PAGE = 0x07;
const FIRST_VENDOR_PAGE = 0xff00;

/** Names, between commas, of consecutive usages. */
function run(page: number, firstId: number, names: string): [number, string][] {
  return names.split(',').map((name, index) => [usageOf(page, firstId + index), name]);
}

export const namedUsages: ReadonlyMap<number, string> = new Map([
  ...run(0x01, 0x30, 'X,Y,Z,Rx,Ry,Rz,Slider,Dial,Wheel,Hat'),
  ...run(0x01, 0x3d, 'Start,Select'),
  ...run(0x01, 0x40, 'Vx,Vy,Vz,Vbrx,Vbry,Vbrz,Vno'),
  ...run(0x01, 0x49, 'Qx,Qy,Qz,Qw'),
  ...run(0x01, 0x81, 'Power Down,Sleep,Wake Up,Context Menu,Main Menu,App Menu'),
  ...run(0x01, 0x90, 'D-pad Up,D-pad Down,D-pad Right,D-pad Left'),
  ...run(0x02, 0xb0, 'Aileron,Aileron Trim'),
  ...run(0x02, 0xb5, 'Collective,Dive Brake'),
  ...run(0x02, 0xb8, 'Elevator,Elevator Trim,Rudder,Throttle'),
  ...run(0x02, 0xbe, 'Landing Gear,Toe Brake,Trigger'),
  ...run(0x02, 0xc3, 'Flaps,Accelerator,Brake,Clutch,Shifter,Steering'),
  ...run(0x06, 0x20, 'Battery'),
  ...run(0x07, 0x04, [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890'].map((key) => `Key ${key}`).join()),
  ...run(0x07, 0x28, 'Enter,Escape,Backspace,Tab,Space'),
  ...run(0x07, 0x49, 'Insert,Home Key,Page Up,Delete,End,Page Down,Right Arrow,Left Arrow,Down Arrow,Up Arrow'),
  ...run(0x07, 0xe0, 'Left Control,Left Shift,Left Alt,Left Meta,Right Control,Right Shift,Right Alt,Right Meta'),
  ...run(0x0b, 0x20, 'Hook Switch,Flash'),
  ...run(0x0b, 0x2f, 'Phone Mute'),
  ...run(0x0c, 0x30, 'Power'),
  ...run(0x0c, 0x40, 'Menu,Menu Pick,Menu Up,Menu Down,Menu Left,Menu Right,Menu Escape'),
  ...run(0x0c, 0xb0, 'Play,Pause,Record,Fast Forward,Rewind,Next Track,Previous Track,Stop,Eject'),
  ...run(0x0c, 0xcd, 'Play Pause'),
  ...run(0x0c, 0xe0, 'Volume'),
  ...run(0x0c, 0xe2, 'Mute'),
  ...run(0x0c, 0xe9, 'Volume Up,Volume Down'),
  ...run(0x0c, 0x221, 'Search'),
  ...run(0x0c, 0x223, 'Home,Back,Forward'),
  ...run(0x0c, 0x22d, 'Zoom In,Zoom Out,Zoom'),
  ...run(0x0c, 0x238, 'Pan'),
  ...run(0x0d, 0x30, 'Tip Pressure,Barrel Pressure,In Range,Touch'),
  ...run(0x0d, 0x3b, 'Battery,Invert,X Tilt,Y Tilt,Azimuth,Altitude,Twist,Tip Switch'),
  ...run(0x0d, 0x44, 'Barrel Switch,Eraser'),
  ...run(0x0d, 0x47, 'Confidence,Width,Height'),
  ...run(0x0d, 0x51, 'Contact'),
  ...run(0x0d, 0x54, 'Contact Count'),
  ...run(0x20, 0x453, 'Acceleration X,Acceleration Y,Acceleration Z'),
  ...run(0x20, 0x457, 'Angular Velocity X,Angular Velocity Y,Angular Velocity Z'),
  ...run(0x07, 0x3a, Array.from({ length: 12 }, (_, index) => `F${index + 1}`).join()),
]);

export function isVendorUsage(usage: number): boolean {
  return pageOf(usage) >= FIRST_VENDOR_PAGE;
}

export function usageName(usage: number): string {
  if (pageOf(usage) === BUTTON_PAGE) return `Button ${idOf(usage)}`;
  return namedUsages.get(usage) ?? `${isVendorUsage(usage) ? 'Vendor' : 'Usage'} ${formatUsage(usage)}`;
}
