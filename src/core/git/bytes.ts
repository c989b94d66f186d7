/** Helpers for git's binary formats. */

export function toDataView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export function concatBytes(first: Uint8Array, second: Uint8Array): Uint8Array<ArrayBuffer> {
  const result = new Uint8Array(first.length + second.length);
  result.set(first);
  result.set(second, first.length);
  return result;
}

/** Decodes the variable-length integer at `offset`, in the encoding of git's varint.c. */
export function decodeVarint(bytes: Uint8Array, offset: number): { value: number; end: number } {
  let value = bytes[offset] & 0x7f;
  while (bytes[offset++] & 0x80) value = (value + 1) * 128 + (bytes[offset] & 0x7f);
  return { value, end: offset };
}

/** Binary search: returns the first index below `length` for which `isBefore` is false, or `length`. */
export function findLowerBound(length: number, isBefore: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
