import fs from "node:fs";
import { SizeLimitError, UserError } from "../../core/base/errors";
import { fromBytes } from "../../core/base/strayBytes";
import { BYTE_ORDER_MARK, getBomEncoding } from "../../core/base/text";
import { textLimits } from "../../core/syntax/lines/textLines";
import { decodeInput } from "../encoding";

const CHUNK_BYTES = 1024 * 1024;
const LARGE_INPUT_BYTES = 64 * CHUNK_BYTES;

/**
 * Returns the text of `file`, or else of standard input, without a byte-order mark. With
 * `keepsInvalidBytes` and no declared encoding, invalid UTF-8 is preserved as in file names.
 */
export async function readInputText(
  file: string | undefined,
  encoding: string,
  keepsInvalidBytes = false,
): Promise<string> {
  const bytes = await readInputBytes(file);
  if (bytes.length > LARGE_INPUT_BYTES) {
    // V8 lets garbage grow to several times the live heap, which here is hundreds of megabytes.
    (await import("node:v8")).setFlagsFromString("--heap-growing-percent=20");
  }
  if (keepsInvalidBytes && encoding === "" && !getBomEncoding(bytes)) return fromBytes(bytes);
  const { text, error } = await decodeInput(bytes, encoding);
  if (error) throw new UserError("input-failed", { file: file ?? "Standard input", cause: error });
  return text.replace(BYTE_ORDER_MARK, "");
}

/** Reads `file`, or else standard input. Throws as soon as the size limit is exceeded. */
async function readInputBytes(file: string | undefined): Promise<Uint8Array> {
  const name = file ?? "Standard input";
  try {
    const stats = file === undefined ? fs.fstatSync(0) : fs.statSync(file);
    if (stats.isDirectory()) throw new UserError("input-is-directory", { file: name });
    if (stats.size > textLimits.bytes) throw new SizeLimitError(name, textLimits.bytes);
    if (stats.isFile() && stats.size > 0) return fs.readFileSync(file ?? 0);
    const chunks: Buffer[] = [];
    let length = 0;
    const stream =
      file === undefined
        ? process.stdin
        : fs.createReadStream(file, { highWaterMark: CHUNK_BYTES });
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      length += chunk.length;
      if (length > textLimits.bytes) throw new SizeLimitError(name, textLimits.bytes);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks, length);
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError("read-failed", { file: name, cause: error });
  }
}

/** Calls `parse`, and prefixes the message of any `UserError` with `file`. */
export function withFileNameInError<T>(file: string | undefined, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof UserError && file !== undefined
      ? new UserError("input-failed", { file, cause: error })
      : error;
  }
}
