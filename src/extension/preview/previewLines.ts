import { getRelativePath, listPathPrefixes } from "../../core/base/paths";
import type { Scheduler } from "../../core/base/scheduler";
import type { Options } from "../../core/options/optionTable";
import { createMarkdownWrapper } from "../../core/render/fence";
import type { NameSpan, RenderResult } from "../../core/render/render";
import type { Row } from "../../core/render/rows";
import type { AdjustedTree } from "./adjustedTree";
import type { CursorAnchor, LineEntry, PreviewLine } from "./messages";

/** Longer lines are clipped in the webview, but copied in full. */
const MAX_LINE_LENGTH = 2000;

/** The position of a row in the text and in the tree. */
interface RowNode {
  span: NameSpan;
  line: number;
  parent?: RowNode;
  /** The children of `parent`, among which this node is at `index`. */
  siblings: RowNode[];
  index: number;
}

/** An index that gives random access to the lines of a render. Call `build` first. */
export class PreviewLines {
  readonly counts = { lines: 0, characters: 0, columnCount: 0 };
  /** The offset of each line, and of the end of the text. */
  private readonly lineOffsets = [0];
  /** The first row on each line that has one. */
  private readonly nodesByLine = new Map<number, RowNode>();

  constructor(
    readonly result: RenderResult,
    private readonly tree: AdjustedTree,
  ) {}

  async build(scheduler: Scheduler): Promise<this> {
    const { counts } = this;
    const { text, spans } = this.result;
    const siblingsByDepth: RowNode[][] = [];
    for (let start = 0, spanIndex = 0; start < text.length; counts.lines++) {
      const end = text.indexOf("\n", start) + 1 || text.length + 1;
      for (; spans[spanIndex]?.start < end; spanIndex++) {
        const span = spans[spanIndex];
        const { depth } = span.row;
        const siblings = (siblingsByDepth[depth] ??= []);
        const parent = siblingsByDepth[depth - 1]?.at(-1);
        const node = { span, line: counts.lines, parent, siblings, index: siblings.length };
        siblings.push(node);
        siblingsByDepth.length = depth + 1;
        if (!this.nodesByLine.has(node.line)) this.nodesByLine.set(node.line, node);
      }
      counts.characters += [...text.slice(start, end)].length;
      counts.columnCount = Math.max(counts.columnCount, Math.min(end - 1 - start, MAX_LINE_LENGTH));
      this.lineOffsets.push((start = end));
      if (counts.lines % 1024 === 0 && scheduler.shouldYield()) await scheduler.yield();
    }
    return this;
  }

  getLines(first: number, count: number): Promise<PreviewLine[]> {
    const length = Math.max(0, Math.min(count, this.counts.lines - first));
    return Promise.all(Array.from({ length }, (_, offset) => this.getLine(first + offset)));
  }

  getRow(line: number): Row | undefined {
    return this.nodesByLine.get(line)?.span.row;
  }

  /** Returns the line of `path`, or else of its sibling, or else of its nearest ancestor. */
  findCursorLine({ path, beside }: CursorAnchor): number | undefined {
    const ancestors = listPathPrefixes(path).slice(0, -1).reverse();
    for (const candidate of [path, beside ?? [], ancestors, ""].flat())
      for (const { span, line } of this.nodesByLine.values())
        // The row of a condensed directory has the path of a descendant.
        if (getRelativePath(candidate, span.row.path) !== undefined) return line;
    return undefined;
  }

  /** Returns the range of lines inside the code fence and `<details>` that `options` add. */
  getContentRange(options: Options): { first: number; count: number } {
    const { open, close } = createMarkdownWrapper("", "", options);
    const [first, trailingCount] = [open, close].map((text) => text.split("\n").length - 1);
    return { first, count: this.counts.lines - first - trailingCount };
  }

  private async getLine(index: number): Promise<PreviewLine> {
    const start = this.lineOffsets[index];
    const length = this.lineOffsets[index + 1] - 1 - start;
    const text = this.result.text.slice(start, start + Math.min(length, MAX_LINE_LENGTH));
    const clipped = length - text.length || undefined;
    const node = this.nodesByLine.get(index);
    if (node === undefined) return { before: "", name: text, after: "", clipped };
    return {
      before: text.slice(0, node.span.start - start),
      name: text.slice(node.span.start - start, node.span.end - start),
      after: text.slice(node.span.end - start),
      clipped,
      entry: await this.toLineEntry(node),
    };
  }

  private async toLineEntry({ span, parent, siblings, index }: RowNode): Promise<LineEntry> {
    const { entry, path, depth } = span.row;
    const neighbors = [siblings[index + 1]?.span.row, siblings[index - 1]?.span.row];
    return {
      ...(await this.tree.getRowActions(span.row)),
      path,
      beside: neighbors.find((row) => row && row.entry.kind !== "elision")?.path,
      comment: entry.kind === "elision" ? undefined : (entry.comment ?? ""),
      depth,
      position: index + 1,
      siblingCount: siblings.length,
      parentLine: parent?.line,
    };
  }
}
