/** A PS Move's buttons as Move.me sends them. Every simulator's performer holds one. */
export const Button = {
  Move: 0x04,
  T: 0x02,
  Triangle: 0x10,
  Circle: 0x20,
  Cross: 0x40,
  Square: 0x80,
  Start: 0x08,
  Select: 0x01,
} as const;
