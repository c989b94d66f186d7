import { listPathPrefixes } from "../../core/base/paths";
import { supportsComments } from "../../core/documents/service";
import { hasBudget, type Options } from "../../core/options/optionTable";
import { renderTrees, type RenderResult } from "../../core/render/render";
import { attachComments, findAbsenceCause, markFavored } from "./adjustedTree";
import type { Comments } from "./adjustments";
import { formatOmissionNotes, type OmissionCause } from "./notes";

/** Renders a new live block with the comments of `preview`. */
export class LiveBlockRenderer {
  /** Describes what the preview has and the block omits. Set by `render`. */
  notes: string[] = [];

  constructor(
    private readonly preview: RenderResult,
    private readonly options: Options,
    private readonly comments: Comments,
  ) {}

  readonly render: typeof renderTrees = async ([root], context, scheduler) => {
    const { options } = context;
    const commentedPaths = this.comments.map(([path]) => path);
    const canComment = supportsComments(options);
    // This includes generated descriptions, which become ordinary comments in a block.
    const rowComments: Comments = this.preview.spans.flatMap(({ row }) =>
      row.entry.comment ? [[row.path, row.entry.comment]] : [],
    );
    if (canComment) await attachComments(root, rowComments);
    // A check accepts any subset of rows under a budget, but only the first ones under `perFolder`.
    if (canComment && hasBudget(options)) await markFavored(root, commentedPaths);
    const block = await renderTrees([root], context, scheduler, "spans");

    const rowPaths = new Set(listRowPaths(block));
    const namedPaths = new Set(["", ...[...rowPaths].flatMap(listPathPrefixes)]);
    const omittedPaths = listRowPaths(this.preview).filter((path) => !namedPaths.has(path));
    const findCause = async (path: string): Promise<OmissionCause> => {
      const cause = await findAbsenceCause(root, path);
      // The block has the preview's filters, but lists only what a clone contains.
      return cause === "unlisted" ? "notInClone" : cause;
    };
    this.notes = [
      ...(await formatOmissionNotes("Entries not in the block", omittedPaths, findCause)),
      ...(await formatOmissionNotes("Comments not in the block", commentedPaths, async (path) => {
        if (!canComment) return "dataFormat";
        return rowPaths.has(path) ? undefined : findCause(path);
      })),
    ];
    if (options.sort !== this.options.sort || options.columns.length < this.options.columns.length)
      this.notes.push("A live block cannot show or sort by sizes, dates, owners or modes.");
    return block;
  };
}

function listRowPaths({ spans }: RenderResult): string[] {
  return spans.flatMap(({ row }) => (row.entry.kind === "elision" ? [] : row.path));
}
