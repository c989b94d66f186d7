/**
 * The entry point of the documents part, for the command and the extension. It returns findings,
 * edits and messages. The caller only reads and writes documents, and displays the results.
 */

export { adoptTrees, compareForAdoption, type AdoptionRun } from "./adopt/adoptTrees";
export { getHookInstructions } from "./adopt/hookInstructions";
export { checkTrees, type CheckOptions, type CheckedDocument } from "./checkTrees";
export { shouldParseDocument } from "./detect/unmarkedTrees";
export { describeRemovedText, isUserText } from "./edit/removedText";
export { applyEdits, mapLineThroughEdits, type TextEdit } from "./edit/textEdits";
export { getDocumentCompletions } from "./editor/completion";
export { DirectoryIndex, resolveTreeLinks, collectEntryLinks } from "./editor/entryLinks";
export { createLiveBlock, convertToLiveBlock } from "./editor/liveBlocks";
export { getAddFixes, getQuickFixes, requireKeepFixes } from "./editor/quickFixes";
export { createRenamePlanner, mayAffectDocument, listReferencedPaths } from "./editor/renameEdits";
export {
  createUpdatePlan,
  createAdoptionPlan,
  formatUpdateTitle,
  type UpdatePlan,
} from "./editor/updatePlan";
export { collectFindings, type Finding } from "./finding";
export type { DocumentFormat } from "./formats/format";
export { getDocumentFormat, findDocumentFormat, isDocument } from "./formats/knownFormats";
export { findFencedBlocks } from "./formats/markdown";
export { canContainMarker, canContainTree } from "./formats/prefilter";
export { DOCUMENT_LIMITS } from "./limits";
export { formatIgnoreComment } from "./markers/marker";
export type { GitHistory } from "./project/fileHistory";
export {
  filterDocuments,
  findDocuments,
  findStagedDocuments,
  readStagedDocument,
} from "./project/findDocuments";
export type { Move } from "./project/moves";
export { ProjectIndex } from "./project/projectIndex";
export { createChangedPathsLoader } from "./project/changedPaths";
export { type ScopeOptions, resolveDocumentScope } from "./project/scope";
export { computeCoverage, createBlockReports, type Coverage, type Report } from "./report";
export { supportsComments } from "./update/live/updateBlock";
