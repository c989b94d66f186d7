import { LatestRun } from "../../core/base/scheduler";

/** Runs one render at a time. The signal of a render is aborted when the next one starts. */
export class RenderQueue {
  private readonly latestRun = new LatestRun();
  private isRunning = false;
  private isStale = false;

  /** `render` must not reject. */
  constructor(private readonly render: (signal: AbortSignal) => Promise<void>) {}

  /** Aborts the running render and starts another. Use it for a change by the user. */
  restart(): void {
    const { signal } = this.latestRun.restart();
    [this.isRunning, this.isStale] = [true, false];
    void this.render(signal).then(() => {
      if (signal.aborted) return;
      this.isRunning = false;
      if (this.isStale) this.restart();
    });
  }

  /** Renders after the running render ends, so that frequent file changes cannot starve it. */
  schedule(): void {
    if (this.isRunning) this.isStale = true;
    else this.restart();
  }

  dispose(): void {
    this.latestRun.restart();
  }
}
