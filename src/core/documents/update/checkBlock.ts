import { UserError } from "../../base/errors";
import { formatCount } from "../../base/text";
import { ParseError } from "../../syntax/lines/textLines";
import { createEmptyUpdate, toDocumentPosition, type CheckedBlock } from "../block";
import { replaceBlockLines } from "../edit/textEdits";
import { getLastLine, isCodeBlock, type DocumentBlock } from "../formats/documentBlock";
import type { DocumentFormat } from "../formats/format";
import { isMarkdownFormat } from "../formats/knownFormats";
import { DOCUMENT_LIMITS } from "../limits";
import { findFenceError, type Marker } from "../markers/marker";
import { parseMarkerArguments } from "../markers/markerFlags";
import { followMoves } from "./followMoves";
import { updateKeptTree } from "./keptTree";
import { findUnfencedBlock } from "./live/unfenced";
import { updateLiveBlock } from "./live/updateBlock";
import type { DocumentContext } from "./markedTree";

const CONFLICT_MARKER = /^(?:<{7}|>{7})(?: |$)/;

/** Compares a marker's tree with the file system. A user error is returned in `error`. */
export async function checkBlock(context: DocumentContext, marker: Marker): Promise<CheckedBlock> {
  const { document, text, onlyMoves } = context;
  const result: CheckedBlock = { ...createEmptyUpdate(), marker, isKept: false, edits: [] };
  let firstLine = (marker.documentBlock?.line ?? marker.lastLine) + 1;
  try {
    requireNoConflict(context, marker);
    const reason = marker.error ?? findFenceError(marker.documentBlock, context.parts);
    if (reason) throw new UserError("invalid-block", { reason });
    const config = parseMarkerArguments(marker.argumentText);
    const { keep, tracked } = config.options;
    result.isKept = keep;
    const stored =
      findUnfencedBlock(context, marker, config.options) ??
      requireDocumentBlock(marker.documentBlock, keep, context.format);
    firstLine = stored.line + 1;
    const moved = await followMoves(context, marker, config, stored);
    const update = await (keep ? updateKeptTree : updateLiveBlock)({
      ...moved,
      files: tracked ? moved.files.withTracked(true) : moved.files,
      getDocumentLine: ({ line }) => ({ document, text, line: firstLine + line }),
      onlyMoves,
    });
    const blockEdits = replaceBlockLines(stored, update.lines, context.lines);
    const edits = moved.edits.concat(update.definitionEdits ?? [], blockEdits);
    const shiftLine = <Item extends { line?: number }>(item: Item): Item =>
      item.line === undefined ? item : { ...item, line: firstLine + item.line };
    const { removedTexts, changes } = edits.length > 0 ? update : result;
    return {
      ...result,
      marker: { ...marker, documentBlock: stored },
      edits,
      links: update.links.map((link) => toDocumentPosition(stored, link)),
      missing: update.missing.map((link) => toDocumentPosition(stored, link)),
      uncheckedRowCount: update.uncheckedRowCount,
      removedTexts: moved.removedTexts.concat(removedTexts.map(shiftLine)),
      changes: moved.changes.concat(changes.map(shiftLine)),
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    if (!(error instanceof ParseError)) return { ...result, error: error.message };
    return {
      ...result,
      error: `Line ${firstLine + 1 + error.line} cannot be read: ${error.reason}`,
    };
  }
}

/** Throws if the marker's block contains a merge conflict or is inside one. */
function requireNoConflict({ text, lines }: DocumentContext, marker: Marker): void {
  if (!text.includes(">>>>>>>")) return;
  const { documentBlock, lastLine } = marker;
  let endLine = marker.endLine ?? (documentBlock ? getLastLine(documentBlock) : lastLine);
  // A conflict marker ends a list or a table, so the next line with text counts too.
  if (!documentBlock?.isClosed || !isCodeBlock(documentBlock))
    while (lines[++endLine]?.trim() === "");
  const index = lines.slice(0, endLine + 1).findLastIndex((line) => CONFLICT_MARKER.test(line));
  const isInConflict = index >= marker.line || lines[index]?.startsWith("<");
  if (isInConflict) throw new UserError("merge-conflict", { line: index + 1 });
}

/** Returns `block`. Throws unless it is code or, for a kept tree, any block within the limit. */
function requireDocumentBlock(
  block: DocumentBlock | undefined,
  isKept: boolean,
  format: DocumentFormat,
): DocumentBlock {
  const { blockLines } = DOCUMENT_LIMITS;
  if (isKept && block && block.lines.length > blockLines)
    throw new UserError("kept-tree-too-long", { limit: formatCount(blockLines, "line") });
  if (block && (isKept || isCodeBlock(block))) return block;
  const afterTag = isMarkdownFormat(format) ? " After an HTML tag, leave a blank line first." : "";
  if (isKept) throw new UserError("marker-without-tree", { hint: afterTag });
  const hint = block ? " To keep the tree below as it is written, add --keep." : "";
  if (isMarkdownFormat(format)) throw new UserError("marker-without-fence", { hint });
  const opening = format.formatCodeBlock("", "text").trim().replaceAll("\n", " ");
  throw new UserError("marker-without-code-block", { opening, hint });
}
