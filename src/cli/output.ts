import { writeSync } from "node:fs";
import { UserError } from "../core/base/errors";
import { toBytes } from "../core/base/strayBytes";
import { escapeUnprintable } from "../core/render/escape";
import type { StreamWriter } from "../core/render/render";

export const STDOUT = 1;
const MIN_CHUNK_LENGTH = 8192;

/** The reader closed the pipe, as `head` does. This ends a listing, which has no other effect. */
export class OutputClosedError extends Error {}

/** Writes to a file descriptor in chunks of at least `MIN_CHUNK_LENGTH` characters. */
export class BufferedOutput implements StreamWriter {
  private text = "";
  private buffer = Buffer.alloc(0);

  constructor(private readonly descriptor: number) {}

  write(text: string): void {
    this.text += text;
  }

  writeName(text: string): void {
    this.text += text;
  }

  drain(): undefined {
    if (this.text.length >= MIN_CHUNK_LENGTH) this.flush();
  }

  flush(): void {
    const { text, descriptor } = this;
    this.text = "";
    // Only `process.stdout` writes Unicode correctly to a Windows console.
    if (process.platform === "win32" && descriptor === STDOUT && process.stdout.isTTY) {
      process.stdout.write(text);
    } else writeAll(descriptor, this.encode(text));
  }

  private encode(text: string): Uint8Array {
    if (this.buffer.length < text.length * 3) this.buffer = Buffer.allocUnsafe(text.length * 4);
    const bytes = this.buffer.subarray(0, this.buffer.write(text));
    // A stray byte is encoded as U+FFFD (EF BF BD), which is faster to find here than in `text`.
    return bytes.includes(0xef) ? toBytes(text) : bytes;
  }
}

/** Writes all of `bytes` synchronously. Throws `OutputClosedError` if the pipe is closed. */
export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let offset = 0; offset < bytes.length;) {
    try {
      offset += writeSync(descriptor, bytes, offset);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE" || code === "EOF" || code === "ECONNRESET")
        throw new OutputClosedError();
      // Another program may have made a shared pipe non-blocking.
      if (code === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      else
        throw descriptor === STDOUT
          ? new UserError("stdout-write-failed", { cause: error })
          : error;
    }
  }
}

/** Returns 0. A closed pipe is ignored, so the command finishes and reports its own exit code. */
export function print(text: string): 0 {
  const output = new BufferedOutput(STDOUT);
  output.write(text);
  try {
    output.flush();
  } catch (error) {
    if (!(error instanceof OutputClosedError)) throw error;
  }
  return 0;
}

export function printError(message: string): void {
  // Without a listener, a closed pipe is an uncaught exception.
  if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => undefined);
  process.stderr.write(`treescribe: ${message.split("\n").map(escapeUnprintable).join("\n")}\n`);
}
