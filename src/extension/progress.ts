import * as vscode from "vscode";
import { CancelledError, Scheduler } from "../core/base/scheduler";
import { formatCount } from "../core/base/text";

const PROGRESS_DELAY_MS = 400;

interface CancellationSources {
  token?: Partial<vscode.CancellationToken>;
  timeoutMs?: number;
  controller?: AbortController;
}

/**
 * Runs `work` until any of the sources cancels it. The result then rejects with `CancelledError` at
 * once, even while `work` still waits for git or a slow file system.
 */
export async function runCancellable<T>(
  { token, timeoutMs, controller = new AbortController() }: CancellationSources,
  work: (scheduler: Scheduler) => Promise<T>,
): Promise<T> {
  if (token?.isCancellationRequested || controller.signal.aborted) throw new CancelledError();
  const cancelled = new Promise<never>((_, reject) =>
    controller.signal.addEventListener("abort", () => reject(new CancelledError())),
  );
  const abort = (): void => controller.abort();
  const timer = timeoutMs === undefined ? undefined : setTimeout(abort, timeoutMs);
  const listener = token?.onCancellationRequested?.(abort);
  try {
    return await Promise.race([work(new Scheduler(controller.signal)), cancelled]);
  } finally {
    clearTimeout(timer);
    listener?.dispose();
  }
}

/** Returns a scheduler that yields to the editor, for work that nothing cancels. */
export function createBackgroundScheduler(): Scheduler {
  return new Scheduler(new AbortController().signal);
}

/** Runs `task` after `delayMs`, unless the result is disposed of first. */
export function runAfterDelay(delayMs: number, task: () => unknown): vscode.Disposable {
  const timer = setTimeout(task, delayMs);
  return { dispose: () => clearTimeout(timer) };
}

/** Returns a function that runs its tasks one at a time, in the order of the calls. */
export function createTaskQueue(): <T>(task: () => T | PromiseLike<T>) => Promise<T> {
  let tail: Promise<unknown> = Promise.resolve();
  return (task) => {
    const result = tail.then(task);
    tail = result.catch(() => undefined);
    return result;
  };
}

/** Runs `work`, and after `PROGRESS_DELAY_MS` shows a notification with a Cancel button. */
export function withProgress<T>(
  title: string,
  work: (scheduler: Scheduler) => Promise<T>,
  controller = new AbortController(),
): Promise<T> {
  let scheduler: Scheduler;
  const result = runCancellable({ controller }, (created) => work((scheduler = created)));
  const timer = setTimeout(() => {
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    void vscode.window.withProgress(options, async (progress, token) => {
      token.onCancellationRequested(() => controller.abort());
      const report = (): void =>
        progress.report({ message: formatCount(scheduler.entryCount, "entry", "entries") });
      const interval = setInterval(report, 200);
      await Promise.allSettled([result]);
      clearInterval(interval);
    });
  }, PROGRESS_DELAY_MS);
  return result.finally(() => clearTimeout(timer));
}
