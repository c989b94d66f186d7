import type * as fs from "node:fs";
import { availableParallelism } from "node:os";
import type * as threads from "node:worker_threads";
import { Worker } from "node:worker_threads";
import type { Entry, Stats } from "../core/base/entry";
import {
  syncFileSystem,
  loadMetadataSync,
  readDirectorySync,
  type SyncFileSystem,
} from "./syncFileSystem";

const BATCH_SIZE = 1024;
/** Starting a worker costs more than it saves on fewer batches than this. */
const MIN_BATCHES_FOR_WORKER = 3;
const ONLY_SIZE = { stats: true, onlySizes: true };
const [PENDING, DONE, CLAIMED] = [0, 1, 2];

/** A batch of files, in memory that both threads share. */
interface Job {
  /** NUL-separated, which is faster to send than an array. */
  paths: string;
  /** -1 for a file whose size could not be read. */
  sizes: Float64Array;
  /** `PENDING`, `DONE`, or `CLAIMED` by the main thread. */
  state: Int32Array;
}

/**
 * The file system for `--du`. A worker reads file sizes while the main thread continues listing.
 * Nothing waits for the worker: a size that is needed too early is read synchronously.
 */
export function createSizeWorkerFileSystem(): SyncFileSystem {
  const queue = (sharedQueue ??= new SizeQueue());
  const queueFile = (file: Entry, prefix: string): void => queue.enqueue(file, prefix);
  return {
    ...syncFileSystem,
    readDirectory: (absolutePath, options) =>
      readDirectorySync(
        absolutePath,
        options,
        options.stats && options.onlySizes ? queueFile : undefined,
      ),
  };
}

let sharedQueue: SizeQueue | undefined;

class SizeQueue {
  private batch = new Batch();
  private batchCount = 0;
  private worker: Worker | undefined;

  /** Queues the file at `prefix + entry.name`, and gives it lazy `stats`. */
  enqueue(entry: Entry, prefix: string): void {
    const { batch } = this;
    entry.stats = new LazyStats(batch, batch.entries.length);
    batch.prefixes.push(prefix);
    if (batch.entries.push(entry) < BATCH_SIZE) return;
    this.batch = new Batch();
    if (++this.batchCount === MIN_BATCHES_FOR_WORKER) this.worker = startWorker();
    this.worker?.postMessage(batch.toJob());
  }
}

class Batch {
  readonly entries: Entry[] = [];
  readonly prefixes: string[] = [];
  private readonly sizes = new Float64Array(new SharedArrayBuffer(BATCH_SIZE * 8));
  private readonly state = new Int32Array(new SharedArrayBuffer(4));
  private isDone: boolean | undefined;

  toJob(): Job {
    const { entries, prefixes, sizes, state } = this;
    return {
      paths: entries.map(({ name }, index) => prefixes[index] + name).join("\0"),
      sizes,
      state,
    };
  }

  getSize(index: number): number | undefined {
    this.isDone ??= Atomics.compareExchange(this.state, 0, PENDING, CLAIMED) === DONE;
    if (this.isDone && this.sizes[index] >= 0) return this.sizes[index];
    const entry = this.entries[index];
    entry.stats = undefined;
    loadMetadataSync(entry, this.prefixes[index] + entry.name, ONLY_SIZE);
    return this.entries[index].stats?.size;
  }
}

class LazyStats implements Stats {
  constructor(
    private readonly batch: Batch,
    private readonly index: number,
  ) {}

  get size(): number | undefined {
    return this.batch.getSize(this.index);
  }
}

/** Returns a worker that does not keep the process alive, or undefined on one core or on failure. */
function startWorker(): Worker | undefined {
  if (availableParallelism() < 2) return undefined;
  const code = `(${runWorker.toString()})(require("node:fs"), require("node:worker_threads"), ${PENDING}, ${DONE})`;
  try {
    // Its objects are short-lived, so frequent collection is cheaper than a larger heap.
    const worker = new Worker(code, {
      eval: true,
      resourceLimits: { maxYoungGenerationSizeMb: 3 },
    });
    worker.on("error", () => undefined).unref();
    return worker;
  } catch {
    // Without the resources for a worker, the main thread reads all sizes.
    return undefined;
  }
}

/** The worker's code. It is sent as text, so it cannot refer to anything else in this file. */
function runWorker(
  { lstatSync }: typeof fs,
  { parentPort }: typeof threads,
  pending: number,
  done: number,
): void {
  parentPort?.on("message", ({ paths, sizes, state }: Job) => {
    if (Atomics.load(state, 0) !== pending) return;
    paths.split("\0").forEach((path, index) => {
      try {
        sizes[index] = lstatSync(path).size;
      } catch {
        sizes[index] = -1;
      }
    });
    Atomics.compareExchange(state, 0, pending, done);
  });
}
