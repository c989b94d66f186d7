import { UserError } from "../core/base/errors";
import {
  decodeText,
  decodeValidText,
  getBomEncoding,
  UnencodableCharacterError,
} from "../core/base/text";

export interface DecodedText {
  /** Includes any byte-order mark. If `error` is set, invalid bytes have become U+FFFD. */
  text: string;
  /** Set if the bytes are not valid in their encoding. */
  error?: UserError;
}

/**
 * Decodes `bytes` in the encoding that their byte-order mark names, or else in `encodingOption`
 * (the value of `--encoding`), or else as UTF-8.
 */
export async function decodeInput(bytes: Uint8Array, encodingOption: string): Promise<DecodedText> {
  const encoding = selectEncoding(bytes, encodingOption);
  if (encodingOption === "" || getBomEncoding(bytes)) {
    const text = decodeValidText(bytes);
    if (text !== undefined) return { text };
    return { text: decodeText(bytes), error: createDecodingError(encoding) };
  }
  const { decode, encode } = await loadCodec(encoding);
  const text = decode(bytes);
  // iconv-lite has no fatal mode. U+FFFD stands for invalid bytes unless it encodes back to them.
  const isValid =
    !text.includes("\ufffd") || (/^utf/i.test(encoding) && encode(text).equals(bytes));
  return isValid ? { text } : { text, error: createDecodingError(encoding) };
}

/** Encodes `text` as `originalBytes` were encoded. Throws if that would lose or alter anything. */
export async function encodeOutput(
  text: string,
  originalBytes: Uint8Array,
  encodingOption: string,
): Promise<Uint8Array> {
  const encoding = selectEncoding(originalBytes, encodingOption);
  const { decode, encode } = await loadCodec(encoding);
  // Some code pages have two byte sequences for one character.
  if (!encode(decode(originalBytes)).equals(originalBytes))
    throw new UserError("encoding-not-lossless", { encoding });
  const unencodable = [...new Set(text)].find((item) => decode(encode(item)) !== item);
  if (unencodable !== undefined) throw new UnencodableCharacterError(unencodable, encoding);
  return encode(text);
}

function selectEncoding(bytes: Uint8Array, encodingOption: string): string {
  return getBomEncoding(bytes) ?? (encodingOption || "utf-8");
}

function createDecodingError(encoding: string): UserError {
  return new UserError("invalid-encoded-text", { encoding: encoding.toUpperCase() });
}

interface Codec {
  decode: (bytes: Uint8Array) => string;
  encode: (text: string) => Buffer;
}

/** Throws if `encoding` is unknown. iconv-lite is loaded only for encodings other than UTF-8. */
export async function loadCodec(encoding: string): Promise<Codec> {
  if (encoding === "utf-8")
    return {
      decode: (bytes) => Buffer.from(bytes).toString(),
      encode: (text) => Buffer.from(text),
    };
  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(encoding))
    throw new UserError("unknown-encoding", { encoding: JSON.stringify(encoding) });
  return {
    decode: (bytes) => iconv.decode(bytes, encoding, { stripBOM: false }),
    encode: (text) => Buffer.from(iconv.encode(text, encoding, { addBOM: false })),
  };
}
