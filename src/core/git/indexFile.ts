/** Parses git's index file, versions 2 to 4. See gitformat-index(5). */
import { concatBytes, decodeVarint, toDataView } from "./bytes";

const HEADER_SIZE = 12;
const MODE_OFFSET = 24;
const ID_OFFSET = 40;
const EXTENDED_FLAG = 0x4000;
const SKIP_WORKTREE_FLAG = 0x4000;
const PATH_LENGTH_MASK = 0xfff;
/** A reader may skip an extension whose signature starts with an uppercase letter. */
const OPTIONAL_EXTENSION = /^[A-Z]/;

/** Index entries sorted by path. They are decoded on demand, because most are never read. */
export interface IndexTable {
  records: Uint8Array;
  /** The offset of each entry in `records`. */
  recordOffsets: number[];
  paths: Uint8Array;
  /** The offset of each entry's NUL-terminated path in `paths`. */
  pathOffsets: number[];
  /** Whether the version allows flags such as skip-worktree. */
  hasExtendedFlags: boolean;
  /** The `link` extension of a split index: the shared index's id, followed by two bitmaps. */
  link?: Uint8Array;
}

/** Throws if `bytes` is malformed, or has an unsupported version or extension. */
export function parseIndexFile(contents: Uint8Array, idLength: number): IndexTable {
  // The methods of a Node.js `Buffer` are several times slower than those of a plain array.
  const bytes = new Uint8Array(contents.buffer, contents.byteOffset, contents.length);
  const view = toDataView(bytes);
  const readSignature = (offset: number): string =>
    String.fromCharCode(...bytes.subarray(offset, offset + 4));
  const end = bytes.length - idLength;
  if (readSignature(0) !== "DIRC")
    throw new Error(`invalid signature ${JSON.stringify(readSignature(0))}, expected "DIRC"`);
  if (end < HEADER_SIZE) throw new Error("the file is truncated");
  const version = view.getUint32(4);
  if (version < 2 || version > 4)
    throw new Error(`unsupported version ${version}, expected 2, 3 or 4`);

  const table: IndexTable = {
    records: bytes,
    recordOffsets: [],
    paths: bytes,
    pathOffsets: [],
    hasExtendedFlags: version > 2,
  };
  const stripLengths: number[] = [];
  let offset = HEADER_SIZE;
  for (let remaining = view.getUint32(8); remaining > 0; remaining--) {
    let pathOffset = offset + ID_OFFSET + idLength + 2;
    if (pathOffset > end) throw new Error("the file is truncated");
    const flags = view.getUint16(pathOffset - 2);
    if (flags & EXTENDED_FLAG) pathOffset += 2;
    if (version === 4) {
      const stripLength = decodeVarint(bytes, pathOffset);
      stripLengths.push(stripLength.value);
      pathOffset = stripLength.end;
    }
    let pathEnd = pathOffset + (version === 4 ? 0 : flags & PATH_LENGTH_MASK);
    if (bytes[pathEnd] !== 0) pathEnd = bytes.indexOf(0, pathEnd);
    if (pathEnd < 0) throw new Error("the file is truncated");
    table.recordOffsets.push(offset);
    table.pathOffsets.push(pathOffset);
    offset = version === 4 ? pathEnd + 1 : offset + ((pathEnd - offset + 8) & ~7);
  }

  while (offset + 8 <= end) {
    const signature = readSignature(offset);
    const extensionEnd = offset + 8 + view.getUint32(offset + 4);
    if (signature === "link") table.link = bytes.subarray(offset + 8, extensionEnd);
    else if (signature !== "sdir" && !OPTIONAL_EXTENSION.test(signature))
      throw new Error(`unsupported extension ${JSON.stringify(signature)}`);
    offset = extensionEnd;
  }
  if (offset !== end) throw new Error("the file is truncated");
  return version === 4 ? expandPaths(table, stripLengths) : table;
}

/** Undoes version 4's compression: a path is the previous one, minus some bytes, plus a suffix. */
function expandPaths(table: IndexTable, stripLengths: readonly number[]): IndexTable {
  let paths = new Uint8Array(table.paths.length);
  let [previous, end] = [0, 0];
  const pathOffsets = table.pathOffsets.map((offset, row) => {
    const suffix = table.paths.subarray(offset, table.paths.indexOf(0, offset) + 1);
    const prefixLength = Math.max(0, end - 1 - previous - stripLengths[row]);
    const newEnd = end + prefixLength + suffix.length;
    if (newEnd > paths.length) paths = concatBytes(paths, new Uint8Array(newEnd));
    paths.copyWithin(end, previous, previous + prefixLength).set(suffix, end + prefixLength);
    [previous, end] = [end, newEnd];
    return previous;
  });
  return { ...table, paths, pathOffsets };
}

export function getRecordMode({ records, recordOffsets }: IndexTable, row: number): number {
  const offset = recordOffsets[row] + MODE_OFFSET;
  return (records[offset + 2] << 8) | records[offset + 3];
}

export function getRecordId(table: IndexTable, row: number, idLength: number): Uint8Array {
  const offset = table.recordOffsets[row] + ID_OFFSET;
  return table.records.subarray(offset, offset + idLength);
}

export function hasSkipWorktreeFlag(table: IndexTable, row: number, idLength: number): boolean {
  const flagsOffset = table.recordOffsets[row] + ID_OFFSET + idLength;
  return (
    ((table.records[flagsOffset] << 8) & EXTENDED_FLAG) !== 0 &&
    ((table.records[flagsOffset + 2] << 8) & SKIP_WORKTREE_FLAG) !== 0
  );
}

/** Applies `split` to `shared`. `bitmaps` marks the deleted shared entries, then the replaced ones. */
export function mergeSplitIndex(
  split: IndexTable,
  shared: IndexTable,
  bitmaps: Uint8Array,
): IndexTable {
  const [deleted, remainder] = decodeBitmap(bitmaps, shared.pathOffsets.length);
  const [replaced] = decodeBitmap(remainder, shared.pathOffsets.length);
  const paths = concatBytes(shared.paths, split.paths);
  const rows: { record: number; path: number }[] = [];
  // The replacements come first in `split`, in order and without paths.
  let splitRow = 0;
  const takeSplitRecord = (): number => shared.records.length + split.recordOffsets[splitRow++];
  shared.pathOffsets.forEach((path, row) => {
    const record = replaced[row] ? takeSplitRecord() : shared.recordOffsets[row];
    if (!deleted[row]) rows.push({ record, path });
  });
  if (splitRow > split.pathOffsets.length)
    throw new Error("the split index replaces more entries than it contains");
  for (const offset of split.pathOffsets.slice(splitRow))
    rows.push({ path: shared.paths.length + offset, record: takeSplitRecord() });
  rows.sort(({ path: a }, { path: b }) => {
    while (paths[a] === paths[b] && paths[a] !== 0) [a, b] = [a + 1, b + 1];
    return paths[a] - paths[b];
  });
  return {
    records: concatBytes(shared.records, split.records),
    recordOffsets: rows.map(({ record }) => record),
    paths,
    pathOffsets: rows.map(({ path }) => path),
    hasExtendedFlags: shared.hasExtendedFlags || split.hasExtendedFlags,
  };
}

/**
 * Decodes an EWAH bitmap to one byte per bit, and also returns the bytes after it. Each marker word
 * encodes a run of identical words and the number of literal words that follow.
 */
function decodeBitmap(bytes: Uint8Array, bitCount: number): [Uint8Array, Uint8Array] {
  const bits = new Uint8Array(bitCount);
  if (bytes.length === 0) return [bits, bytes];
  const view = toDataView(bytes);
  const end = 8 + view.getUint32(4) * 8;
  for (let offset = 8, bitIndex = 0; offset < end;) {
    const marker = view.getBigUint64(offset);
    const runLength = Number((marker >> 1n) & 0xffffffffn) * 64;
    bits.fill(Number(marker & 1n), bitIndex, (bitIndex += runLength));
    offset += 8;
    for (let literalCount = Number(marker >> 33n); literalCount > 0; literalCount--, offset += 8) {
      for (let bit = 0; bit < 64; bit++)
        bits[bitIndex++] = (view.getUint8(offset + 7 - (bit >> 3)) >> (bit & 7)) & 1;
    }
  }
  return [bits, bytes.subarray(end + 4)];
}
