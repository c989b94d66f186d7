import { flattenEntries, type Entry } from "../base/entry";
import type { Scheduler } from "../base/scheduler";
import { hasBudget, type Options } from "../options/optionTable";
import { sumLineCounts } from "../walk/counts";
import type { OutputWriter, RenderContext, RowLabel } from "./formatter";
import { addLineCountComments } from "./lineCounts";
import { visitRows, type Row, type RowVisitor } from "./rows";
import { getStyle } from "./styles";
import { formatReport, Totals } from "./totals";

export interface StreamWriter extends OutputWriter {
  /** Flushes the written text. Rendering awaits the result. */
  drain?(): Promise<void> | undefined;
}

/** The range of a row's name in the rendered text, in UTF-16 code units. */
export interface NameSpan {
  row: Row;
  start: number;
  end: number;
  label?: RowLabel;
}

export interface RenderResult {
  text: string;
  totals: Totals;
  /** Empty unless the retention mode is "spans". */
  spans: NameSpan[];
}

/** What stays in memory besides the text. With "nothing", entries are released once rendered. */
export type RetentionMode = "nothing" | "trees" | "spans";

type Trees = readonly Entry[];

/** Whether the first line depends on the complete text, so that `streamTrees` cannot be used. */
export function needsBuffering(options: Options): boolean {
  return options.fence || options.details || hasBudget(options);
}

/** Renders to `writer` while the trees load, without a fence. For `releasesEntries`, see `visitRows`. */
export async function streamTrees(
  writer: StreamWriter,
  roots: Trees,
  context: RenderContext,
  scheduler: Scheduler,
  releasesEntries = false,
): Promise<Totals> {
  let trees = await applyDirectoryLimit(roots, context.options, scheduler);
  if (context.options.describe) trees = await describeTrees(trees, scheduler);
  return writeRows(writer, trees, context, scheduler, releasesEntries);
}

/** Renders the trees as a string, with the fence and within the budget that the options specify. */
export async function renderTrees(
  roots: Trees,
  context: RenderContext,
  scheduler: Scheduler,
  retention: RetentionMode = "trees",
): Promise<RenderResult> {
  const { options } = context;
  const isBudgeted = hasBudget(options);
  // A budget renders the same entries repeatedly, so they cannot be released.
  if (isBudgeted && retention === "nothing") retention = "trees";
  const render = (trees: Trees): Promise<RenderResult> =>
    renderText(trees, context, scheduler, retention);
  const passes = [render];
  if (options.describe) passes.push(async (trees) => render(await describeTrees(trees, scheduler)));
  const limited = await applyDirectoryLimit(roots, options, scheduler);
  if (!isBudgeted) return passes[passes.length - 1](limited);
  const { renderWithinBudget } = await import("../summarize/budget/renderWithinBudget");
  return renderWithinBudget(limited, options, scheduler, passes);
}

async function describeTrees(roots: Trees, scheduler: Scheduler): Promise<Trees> {
  return (await import("./descriptions")).addDescriptions(roots, scheduler);
}

async function applyDirectoryLimit(
  roots: Trees,
  options: Options,
  scheduler: Scheduler,
): Promise<Trees> {
  if (options.perFolder === 0) return roots;
  const { limitEntriesPerDirectory } = await import("../summarize/budget/truncate");
  return limitEntriesPerDirectory(roots, options.perFolder, scheduler);
}

async function writeRows(
  writer: StreamWriter,
  roots: Trees,
  context: RenderContext,
  scheduler: Scheduler,
  releasesEntries: boolean,
): Promise<Totals> {
  const { options } = context;
  if (options.stat) roots = addLineCountComments(roots);
  // Unloaded directories need no check: only `.info` files can give their entries comments.
  const hasComments = (): boolean =>
    options.info || flattenEntries(roots).some(({ comment }) => comment !== undefined);
  const formatter = (await getStyle(options.style).load())(writer, context, hasComments);
  const totals = new Totals();
  if (options.stat) totals.lineCounts = sumLineCounts(roots);
  const visitor: RowVisitor = {
    visitRow(row) {
      totals.add(row);
      formatter.writeRow(row);
    },
    leaveDirectory: formatter.leaveDirectory,
    drain: () => writer.drain?.(),
  };
  formatter.start?.();
  for (const root of roots) await visitRows(root, visitor, scheduler, releasesEntries);
  formatter.end(options.report ? formatReport(totals, options) : undefined, totals);
  return totals;
}

async function renderText(
  roots: Trees,
  context: RenderContext,
  scheduler: Scheduler,
  retention: RetentionMode,
): Promise<RenderResult> {
  const spans: NameSpan[] = [];
  let chunks: string[] = [];
  let text = "";
  let length = 0;
  const write = (chunk: string): void => {
    chunks.push(chunk);
    length += chunk.length;
  };
  const writeName = (name: string, row: Row, label?: RowLabel): void => {
    if (retention === "spans") spans.push({ row, start: length, end: length + name.length, label });
    write(name);
  };
  // `+=` defers flattening to the first use of `text`, and a text that is too large is never used.
  const drain = (): undefined => {
    text += chunks.join("");
    chunks = [];
  };
  const writer = { write, writeName, drain };
  const totals = await writeRows(writer, roots, context, scheduler, retention === "nothing");
  drain();
  if (!context.options.fence && !context.options.details) return { text, totals, spans };
  const title = roots.map(({ name }) => (name === "." ? "Files" : name)).join(", ");
  const { open, close } = (await import("./fence")).createMarkdownWrapper(
    text,
    title,
    context.options,
  );
  for (const span of spans)
    [span.start, span.end] = [span.start + open.length, span.end + open.length];
  return { text: open + text + close, totals, spans };
}
