import { getBasename, join } from "../base/paths";
import type { CheckedBlock } from "./block";
import { findStaleInlinePaths, type InlinePath } from "./detect/inlinePaths";
import { detectUnmarkedTrees, type UnmarkedTree } from "./detect/unmarkedTrees";
import type { DocumentFormat } from "./formats/format";
import { getDocumentFormat } from "./formats/knownFormats";
import { findMarkers } from "./markers/marker";
import { FileHistory, type HistoryProviders } from "./project/fileHistory";
import { ProjectIndex } from "./project/projectIndex";
import { resolveDocumentScope, type ScopeOptions } from "./project/scope";
import { checkBlock } from "./update/checkBlock";
import type { DocumentContext } from "./update/markedTree";

/** The result of checking the trees of one document against the project. */
export interface CheckedDocument extends DocumentContext {
  blocks: CheckedBlock[];
  unmarked: UnmarkedTree[];
  stalePaths: InlinePath[];
}

export interface CheckOptions
  extends ScopeOptions, HistoryProviders, Pick<DocumentContext, "onlyMoves" | "formerDirectory"> {
  /** Also check the trees without a marker, and the paths in inline code. */
  unmarked: boolean;
  /** Overrides the format that the document's extension implies. */
  format?: DocumentFormat;
}

/** Checks each tree in `text`. `document` is its absolute path. */
export async function checkTrees(
  text: string,
  document: string,
  options: CheckOptions,
): Promise<CheckedDocument> {
  const format = options.format ?? getDocumentFormat(document);
  const parts = format.parse(text);
  const scope = await resolveDocumentScope(document, options);
  const files = new ProjectIndex(scope, new FileHistory(scope.repository?.root, options));
  const { onlyMoves, formerDirectory } = options;
  const source = { files, document: join(scope.directory, getBasename(document)), text, format };
  const context = { ...source, parts, lines: parts.lines, onlyMoves, formerDirectory };
  const blocks: CheckedBlock[] = [];
  for (const marker of findMarkers(parts)) {
    if (options.scheduler.shouldYield()) await options.scheduler.yield();
    blocks.push(await checkBlock(context, marker));
  }
  const unmarked = options.unmarked ? await detectUnmarkedTrees(context, parts, blocks) : [];
  const stalePaths = options.unmarked
    ? await findStaleInlinePaths(context, parts, blocks, unmarked)
    : [];
  return { ...context, blocks, unmarked, stalePaths };
}
