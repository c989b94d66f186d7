export class CancelledError extends Error {
  constructor() {
    super("Cancelled.");
  }
}

const SLICE_MS = 8;

/** Time-slices long operations, so that the event loop stays responsive and aborts are detected. */
export class Scheduler {
  /** The number of entries listed so far, for progress reports. */
  entryCount = 0;
  private sliceEnd = Date.now() + SLICE_MS;
  private pendingYield: Promise<void> | undefined;

  /** Without `signal` the operation cannot be cancelled, and `shouldYield` is always false. */
  constructor(
    private readonly signal?: AbortSignal,
    /** Whether the walk prefetches directories. A synchronous file system gains nothing from it. */
    readonly readsAhead = true,
  ) {}

  get isCancellable(): boolean {
    return this.signal !== undefined;
  }

  /** Use as `if (scheduler.shouldYield()) await scheduler.yield()` to avoid a promise per call. */
  shouldYield(): boolean {
    return this.signal !== undefined && (this.signal.aborted || Date.now() >= this.sliceEnd);
  }

  /** Waits for one event loop iteration. Throws `CancelledError` if the signal is aborted. */
  async yield(): Promise<void> {
    await (this.pendingYield ??= waitForEventLoop().then(() => {
      this.pendingYield = undefined;
      this.sliceEnd = Date.now() + SLICE_MS;
    }));
    if (this.signal?.aborted) throw new CancelledError();
  }
}

function waitForEventLoop(): Promise<void> {
  return new Promise((resolve) =>
    typeof setImmediate === "function" ? setImmediate(resolve) : setTimeout(resolve),
  );
}

/** Cancels each run of an operation when the next one starts. */
export class LatestRun {
  private controller = new AbortController();

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Aborts the current run, and returns the controller of the next. */
  restart(): AbortController {
    this.controller.abort();
    return (this.controller = new AbortController());
  }
}
