import type { Entry } from "../base/entry";
import type { Scheduler } from "../base/scheduler";

const MAX_CONCURRENCY = 32;

interface QueueNode {
  entry: Entry;
  state: "waiting" | "running" | "done";
  next: QueueNode | undefined;
}

/** Loads `root` and all directories below it, and returns them in pre-order. */
export async function loadAllDirectories(
  root: Entry,
  scheduler: Scheduler,
  includesCollapsed = false,
): Promise<Entry[]> {
  const readAhead = scheduler.readsAhead && new ReadAhead(root, Infinity, includesCollapsed);
  const directories: Entry[] = [];
  try {
    const stack = [root];
    for (let directory = stack.pop(); directory !== undefined; directory = stack.pop()) {
      if (directory.loadChildren) await directory.loadChildren();
      if (scheduler.shouldYield()) await scheduler.yield();
      const { children } = directory;
      if (children === undefined) continue;
      directories.push(directory);
      for (let index = children.length - 1; index >= 0; index--)
        if (shouldLoad(children[index], includesCollapsed)) stack.push(children[index]);
    }
  } finally {
    if (readAhead) readAhead.stop();
  }
  return directories;
}

function shouldLoad(entry: Entry, includesCollapsed: boolean): boolean {
  if (entry.loadChildren === undefined && entry.children === undefined) return false;
  return includesCollapsed || !entry.isCollapsed;
}

/** Loads directories concurrently in depth-first order, up to `maxBuffered` entries ahead. */
export class ReadAhead {
  /** A linked list of the directories to load, in pre-order. */
  private readonly head: Pick<QueueNode, "next">;
  private runningCount = 0;
  private bufferedCount = 0;
  private isStopped = false;

  constructor(
    root: Entry,
    private readonly maxBuffered: number,
    private readonly includesCollapsed: boolean,
  ) {
    this.head = { next: { entry: root, state: "waiting", next: undefined } };
    this.startLoads();
  }

  /** Reports that the consumer has reached `directory`, whose children leave the buffer. */
  markConsumed(directory: Entry): void {
    this.bufferedCount -= directory.children?.length ?? 0;
    this.startLoads();
  }

  stop(): void {
    this.isStopped = true;
  }

  private startLoads(): void {
    // Finding a waiting node scans all running ones, so loads are started in batches.
    if (this.isStopped || this.runningCount > MAX_CONCURRENCY * 0.75) return;
    let previous = this.head;
    while (previous.next && this.runningCount < MAX_CONCURRENCY) {
      if (this.bufferedCount >= this.maxBuffered) return;
      const node = previous.next;
      if (node.state === "done") previous.next = node.next;
      else if (node.state === "running") previous = node;
      else this.startLoad(node);
    }
  }

  private startLoad(node: QueueNode): void {
    node.state = "running";
    this.runningCount++;
    // The consumer receives a rejection when it loads the directory itself.
    Promise.resolve(node.entry.loadChildren?.()).then(
      () => this.finishLoad(node),
      () => this.stop(),
    );
  }

  private finishLoad(node: QueueNode): void {
    const children = node.entry.children ?? [];
    for (let index = children.length - 1; index >= 0; index--) {
      if (shouldLoad(children[index], this.includesCollapsed))
        node.next = { entry: children[index], state: "waiting", next: node.next };
    }
    node.state = "done";
    this.runningCount--;
    this.bufferedCount += children.length;
    this.startLoads();
  }
}
