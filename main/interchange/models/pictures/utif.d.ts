declare module 'three/addons/libs/utif.module.js' {
  /** Tags by number. */
  type Page = Record<`t${number}`, number[] | undefined>;
  const tiff: {
    decode(file: ArrayBuffer): Page[];
    decodeImage(file: ArrayBuffer, page: Page): void;
    toRGBA8(page: Page): Uint8Array;
  };
  export default tiff;
}
