/** Reads loose objects, and packs with version 2 `.idx` files. See gitformat-pack(5). */
import { limits } from "../base/errors";
import { tryListDirectory, type FileSystem } from "../base/fileSystem";
import { join, resolve } from "../base/paths";
import { fromBytes, toBytes } from "../base/strayBytes";
import { LINE_END } from "../base/text";
import { concatBytes, decodeVarint, findLowerBound, toDataView, toHex } from "./bytes";

/** The sorted object ids follow the header and the fan-out table. */
const IDS_OFFSET = 8 + 256 * 4;
const LARGE_OFFSET_FLAG = 0x80000000;
const [OFS_DELTA, REF_DELTA] = [6, 7];

type ReadRange = (start: number, end: number) => Promise<Uint8Array>;

/** Without `readFileRange`, a pack is read into memory in full. */
export interface RangeReadableFileSystem extends FileSystem {
  readFileRange?(path: string, start: number, end: number): Promise<Uint8Array>;
}

/** Whether `contents` hashes to the blob id `id`. */
export async function matchesBlobId(id: Uint8Array, contents: Uint8Array): Promise<boolean> {
  const object = concatBytes(toBytes(`blob ${contents.length}\0`), contents);
  const hash = await crypto.subtle.digest(id.length === 32 ? "SHA-256" : "SHA-1", object);
  return toHex(new Uint8Array(hash)) === toHex(id);
}

/** Provides the contents of entries that are not checked out. It never fetches. */
export class ObjectStore {
  private directories: Promise<string[]> | undefined;
  private packs: Promise<PackFile[]> | undefined;

  constructor(
    private readonly fileSystem: RangeReadableFileSystem,
    private readonly directory: string,
    private readonly idLength: number,
  ) {}

  /** Returns the contents of object `id`, or undefined if this clone does not have it. */
  async read(id: Uint8Array): Promise<Uint8Array | undefined> {
    const hex = toHex(id);
    for (const directory of await (this.directories ??= this.findDirectories())) {
      const compressed = await this.readFile(join(directory, `${hex.slice(0, 2)}/${hex.slice(2)}`));
      if (compressed === undefined) continue;
      const object = await decodeZlib(compressed);
      return object.subarray(object.indexOf(0) + 1);
    }
    for (const pack of await (this.packs ??= this.openPacks(await this.directories))) {
      const object = await pack.read(id);
      if (object !== undefined) return object;
    }
    return undefined;
  }

  /** Returns the object directory and its alternates, as `git clone --reference` creates them. */
  private async findDirectories(): Promise<string[]> {
    const directories = new Set([this.directory]);
    for (const directory of directories) {
      const alternates = await this.readFile(join(directory, "info/alternates"));
      for (const line of alternates ? fromBytes(alternates).split(LINE_END) : [])
        if (line !== "" && !line.startsWith("#")) directories.add(resolve(directory, line));
    }
    return [...directories];
  }

  private async openPacks(objectDirectories: readonly string[]): Promise<PackFile[]> {
    const packs: PackFile[] = [];
    for (const directory of objectDirectories.map((parent) => join(parent, "pack"))) {
      for (const { name } of (await tryListDirectory(this.fileSystem, directory)) ?? []) {
        if (!name.endsWith(".pack")) continue;
        const path = join(directory, name);
        const idx = await this.readFile(path.replace(/pack$/, "idx"));
        const size = (await this.fileSystem.stat(path))?.stats?.size;
        if (idx && size) packs.push(new PackFile(idx, this.idLength, size, this.openReader(path)));
      }
    }
    return packs;
  }

  private openReader(path: string): ReadRange {
    let contents: Promise<Uint8Array | undefined> | undefined;
    return async (start, end) => {
      if (this.fileSystem.readFileRange) return this.fileSystem.readFileRange(path, start, end);
      const bytes = await (contents ??= this.readFile(path));
      if (bytes === undefined) throw new Error(`${path} no longer exists`);
      return bytes.subarray(start, end);
    };
  }

  private readFile(path: string): Promise<Uint8Array | undefined> {
    return this.fileSystem.readFile(path, limits.gitIndexBytes);
  }
}

class PackFile {
  private readonly view: DataView;
  private readonly objectCount: number;
  private sortedOffsets: Float64Array | undefined;

  constructor(
    private readonly idx: Uint8Array,
    private readonly idLength: number,
    private readonly packSize: number,
    private readonly readRange: ReadRange,
  ) {
    this.view = toDataView(idx);
    const version = this.view.getUint32(4);
    if (version !== 2) throw new Error(`unsupported pack index version ${version}, expected 2`);
    this.objectCount = this.view.getUint32(IDS_OFFSET - 4);
  }

  /** Returns the contents of object `id`, or undefined if it is not in this pack. */
  async read(id: Uint8Array): Promise<Uint8Array | undefined> {
    const deltas: Uint8Array[] = [];
    let start = this.findObjectStart(id);
    while (start !== undefined && deltas.length <= this.objectCount) {
      const bytes = await this.readRange(start, this.findObjectEnd(start));
      const type = (bytes[0] >> 4) & 7;
      let offset = bytes.findIndex((byte) => byte < 0x80) + 1;
      if (type === OFS_DELTA) {
        const distance = decodeVarint(bytes, offset);
        start -= distance.value;
        offset = distance.end;
      } else if (type === REF_DELTA) {
        start = this.findObjectStart(bytes.subarray(offset, (offset += this.idLength)));
      } else return deltas.reduceRight(applyDelta, await decodeZlib(bytes.subarray(offset)));
      deltas.push(await decodeZlib(bytes.subarray(offset)));
    }
    return undefined;
  }

  private findObjectStart(id: Uint8Array): number | undefined {
    const hex = toHex(id);
    const getHex = (row: number): string =>
      toHex(this.idx.subarray(IDS_OFFSET + row * id.length).subarray(0, id.length));
    const row = findLowerBound(this.objectCount, (candidate) => getHex(candidate) < hex);
    return row < this.objectCount && getHex(row) === hex ? this.getOffset(row) : undefined;
  }

  private getOffset(row: number): number {
    const offsetTable = IDS_OFFSET + this.objectCount * (this.idLength + 4);
    const offset = this.view.getUint32(offsetTable + row * 4);
    if (offset < LARGE_OFFSET_FLAG) return offset;
    const largeOffsetTable = offsetTable + this.objectCount * 4;
    return Number(this.view.getBigUint64(largeOffsetTable + (offset - LARGE_OFFSET_FLAG) * 8));
  }

  /** An object ends where the next one starts. `DecompressionStream` rejects trailing bytes. */
  private findObjectEnd(start: number): number {
    const offsets = (this.sortedOffsets ??= new Float64Array(this.objectCount)
      .map((_, row) => this.getOffset(row))
      .sort());
    const nextIndex = findLowerBound(offsets.length, (index) => offsets[index] <= start);
    return offsets[nextIndex] ?? this.packSize - this.idLength;
  }
}

async function decodeZlib(bytes: Uint8Array): Promise<Uint8Array> {
  const input = new Blob([new Uint8Array(bytes)]).stream();
  const output = input.pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(output).arrayBuffer());
}

/** A delta is the base size, the result size, and instructions that copy from `base` or insert. */
function applyDelta(base: Uint8Array, delta: Uint8Array): Uint8Array {
  let offset = delta.findIndex((byte) => byte < 0x80) + 1;
  let size = 0;
  for (let scale = 1, hasMore = true; hasMore; scale *= 128) {
    size += (delta[offset] & 0x7f) * scale;
    hasMore = delta[offset++] >= 0x80;
  }
  /** Reads a little-endian integer of which only the bytes flagged in `byteMask` are stored. */
  const readOperand = (byteMask: number): number => {
    let value = 0;
    for (let scale = 1; byteMask > 0; byteMask >>= 1, scale *= 256)
      if (byteMask & 1) value += delta[offset++] * scale;
    return value;
  };
  const result = new Uint8Array(size);
  for (let length = 0; offset < delta.length;) {
    const opcode = delta[offset++];
    const copyStart = opcode < 0x80 ? undefined : readOperand(opcode & 0x0f);
    const chunk =
      copyStart === undefined
        ? delta.subarray(offset, (offset += opcode))
        : base.subarray(copyStart, copyStart + (readOperand((opcode >> 4) & 7) || 0x10000));
    result.set(chunk, length);
    length += chunk.length;
  }
  return result;
}
