/**
 * File names are bytes, and not always UTF-8. A stray (invalid) byte is represented as a lone
 * surrogate from U+DC80 to U+DCFF, so that the entry can still be rendered, sorted and opened.
 */

const STRAY_BYTE = /[\udc80-\udcff]/u;
const CAPTURED_STRAY_BYTE = new RegExp(`(${STRAY_BYTE.source})`, "u");
const NON_ASCII = /[^\0-\x7f]/;
/** The length is limited so that the bytes of a match fit into the arguments of one call. */
const NON_ASCII_RUNS = /[^\0-\x7f]{1,1024}/gu;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export function hasStrayBytes(text: string): boolean {
  // `isWellFormed` is much faster than the regular expression, and usually true.
  return !text.isWellFormed() && STRAY_BYTE.test(text);
}

/** Encodes `text` as UTF-8, restoring its stray bytes. */
export function toBytes(text: string): Uint8Array {
  if (!hasStrayBytes(text)) return encoder.encode(text);
  const bytes = new Uint8Array(text.length * 3);
  let length = 0;
  text.split(CAPTURED_STRAY_BYTE).forEach((part, index) => {
    if (index % 2 === 1) bytes[length++] = part.charCodeAt(0) - 0xdc00;
    else length += encoder.encodeInto(part, bytes.subarray(length)).written;
  });
  return bytes.subarray(0, length);
}

/** Decodes UTF-8, mapping each invalid byte to a lone surrogate. The inverse of `toBytes`. */
export function fromBytes(bytes: Uint8Array): string {
  try {
    return decoder.decode(bytes);
  } catch {
    let text = "";
    let start = 0;
    for (let offset = 0; offset < bytes.length;) {
      const length = getSequenceLength(bytes, offset);
      if (length === 0) {
        text +=
          decoder.decode(bytes.subarray(start, offset)) +
          String.fromCharCode(0xdc00 + bytes[offset]);
        start = offset + 1;
      }
      offset += length || 1;
    }
    return text + decoder.decode(bytes.subarray(start));
  }
}

/** Returns the length of the UTF-8 sequence at `offset`, or 0 if invalid (RFC 3629, section 4). */
function getSequenceLength(bytes: Uint8Array, offset: number): number {
  const lead = bytes[offset];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  const minSecondByte = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const maxSecondByte = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (!(bytes[offset + 1] >= minSecondByte && bytes[offset + 1] <= maxSecondByte)) return 0;
  for (let index = 2; index < length; index++)
    if ((bytes[offset + index] & 0xc0) !== 0x80) return 0;
  return length;
}

/** Returns a string with one character per UTF-8 byte of `text`, for byte-oriented matching. */
export function toByteString(text: string): string {
  if (!NON_ASCII.test(text)) return text;
  return text.replace(NON_ASCII_RUNS, (run) => String.fromCharCode(...toBytes(run)));
}
