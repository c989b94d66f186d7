import { getVisibleChildren, type Entry } from "../base/entry";
import { getDirectoryPrefix } from "../base/paths";
import type { Scheduler } from "../base/scheduler";
import { ReadAhead } from "../walk/loadDirectories";

export interface Row {
  entry: Entry;
  /** 0 for the root. */
  depth: number;
  isLast: boolean;
  /** Relative to the root, whose path is "". */
  path: string;
  /** Whether rows for its children follow. */
  hasChildren: boolean;
}

export interface RowVisitor {
  visitRow(row: Row): void;
  /** Called after the last descendant of a row that has children. */
  leaveDirectory?(row: Row): void;
  /** Called after each batch of rows. The traversal awaits the result. */
  drain?(): Promise<void> | undefined;
}

const MAX_READ_AHEAD = 5000;
const BATCH_SIZE = 256;

/**
 * Visits the rows of a tree in pre-order, and lists directories on demand. With `releasesEntries`,
 * visited children are dropped, so that memory does not grow with the tree.
 */
export async function visitRows(
  root: Entry,
  visitor: RowVisitor,
  scheduler: Scheduler,
  releasesEntries = false,
): Promise<void> {
  const cursor = new RowCursor(root, visitor, releasesEntries);
  try {
    while (!cursor.isDone) {
      const loading = cursor.advance();
      if (loading && scheduler.readsAhead)
        cursor.readAhead ??= new ReadAhead(
          root,
          releasesEntries ? MAX_READ_AHEAD : Infinity,
          false,
        );
      await loading;
      await visitor.drain?.();
      if (scheduler.shouldYield()) await scheduler.yield();
    }
  } finally {
    cursor.readAhead?.stop();
  }
}

interface StackFrame {
  row: Row;
  children: readonly Entry[];
  nextIndex: number;
  pathPrefix: string;
  parent: StackFrame | undefined;
}

/** The synchronous loop of `visitRows`, which would be slower inside an async function. */
class RowCursor {
  isDone = false;
  readAhead: ReadAhead | undefined;
  private row: Row;
  private directory: StackFrame | undefined;

  constructor(
    root: Entry,
    private readonly visitor: RowVisitor,
    private readonly releasesEntries: boolean,
  ) {
    this.row = { entry: root, depth: 0, isLast: true, path: "", hasChildren: false };
  }

  /** Visits up to BATCH_SIZE rows. Stops at a directory that is still loading, and returns its promise. */
  advance(): Promise<void> | undefined {
    for (let count = 0; count < BATCH_SIZE && !this.isDone; count++) {
      const { row } = this;
      const { entry } = row;
      const loading = entry.isCollapsed ? undefined : entry.loadChildren?.();
      if (loading) return loading;
      const children = getVisibleChildren(entry);
      row.hasChildren = children.length > 0;
      this.visitor.visitRow(row);
      if (row.hasChildren) {
        this.readAhead?.markConsumed(entry);
        const pathPrefix = getDirectoryPrefix(row.path);
        this.directory = { row, children, nextIndex: 0, pathPrefix, parent: this.directory };
      }
      this.moveToNextRow();
    }
    return undefined;
  }

  private moveToNextRow(): void {
    let { directory } = this;
    while (directory && directory.nextIndex === directory.children.length) {
      this.visitor.leaveDirectory?.(directory.row);
      if (this.releasesEntries) directory.row.entry.children = undefined;
      directory = directory.parent;
    }
    this.directory = directory;
    if (directory === undefined) return void (this.isDone = true);
    const entry = directory.children[directory.nextIndex++];
    const isLast = directory.nextIndex === directory.children.length;
    const path = directory.pathPrefix + entry.name;
    this.row = { entry, depth: directory.row.depth + 1, isLast, path, hasChildren: false };
  }
}
