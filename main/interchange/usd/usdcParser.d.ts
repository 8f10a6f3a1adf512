declare module 'three/addons/loaders/usd/USDCParser.js' {
  export interface ValueRep {
    lo: number;
    hi: number;
    typeEnum: number;
    isCompressed: boolean;
  }

  /** With the inner members that `crate.ts` builds on. */
  export class USDCParser {
    protected buffer: ArrayBuffer;
    protected version: { minor: number };
    protected sections: Record<string, { start: number }>;
    protected tokens: string[];
    protected strings: number[];
    protected paths: string[];
    protected reader: {
      offset: number;
      readUint8(): number;
      readUint32(): number;
      readUint64(): number;
      readInt64(): number;
      readFloat64(): number;
      readBytes(length: number): Uint8Array;
    };
    parseData(buffer: ArrayBuffer): {
      specsByPath: Record<string, { specType: number; fields: Record<string, unknown> }>;
    };
    protected _readTOC(): void;
    protected _readValue(rep: ValueRep): unknown;
    protected _readInlinedValue(rep: ValueRep): unknown;
    protected _readScalarValue(type: number): unknown;
    protected _readArrayValue(rep: ValueRep): unknown;
    protected _readCompressedArray(type: number, size: number): ArrayLike<number>;
    protected _halfToFloat(bits: number): number;
  }
}
