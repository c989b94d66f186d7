// The commands that update the trees of documents, and those that add markers to them.
import { diffArrays } from "diff";
import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { CancelledError, Scheduler } from "../../core/base/scheduler";
import { formatCount, splitLines } from "../../core/base/text";
import * as service from "../../core/documents/service";
import { escapeLabel, showError, showNotification, showStatus } from "../commands";
import { runCancellable, withProgress } from "../progress";
import { getSelectedUris } from "../workspace/renderTarget";
import {
  applyEdit,
  getActiveDocument,
  getTextDocumentFormat,
  requireDocument,
  showLinesInEditor,
} from "../workspace/textDocuments";
import { checkTextDocument, getScopeOptions } from "./checkDocument";
import * as plans from "./editPlans";

const MAX_LISTED_LOCATIONS = 3;
/** VS Code waits 1.5 s for the edits of a save, and stops calling a listener that is often late. */
const SAVE_TIMEOUT_MS = 1200;

/** Applies `updates` as one undo step and shows their reports. */
async function applyUpdates(updates: readonly plans.DocumentPlan[]): Promise<void> {
  await applyEdit(plans.toWorkspaceEdit(updates));
  plans.showReports(updates);
  const treeCount = plans.countTrees(updates);
  const hasProblems = updates.some(
    ({ reports, errors }) => errors.length > 0 || reports.some(({ isWarning }) => isWarning),
  );
  if (treeCount > 0) showStatus(`$(check) Updated ${formatCount(treeCount, "tree")}`);
  else if (!hasProblems) showStatus("$(check) The trees are up to date");
}

/** `args` is an optional URI and marker line. The default is all trees of the active document. */
export async function runUpdateCommand(args: readonly unknown[]): Promise<void> {
  const [[uri], line] = [getSelectedUris(args), args[1]];
  const document = requireDocument(
    uri ? await vscode.workspace.openTextDocument(uri) : await getActiveDocument(),
  );
  const checked = await checkWithProgress("Updating the trees", document, false);
  if (checked.blocks.length === 0) throw new UserError("document-without-blocks");
  const blocks = checked.blocks.filter(
    ({ marker }) => typeof line !== "number" || marker.line === line,
  );
  const changes = await service.createUpdatePlan(checked, blocks);
  await applyUpdates([await plans.planOpenDocument(document, checked, changes)]);
}

/** Converts a hand-written tree to a live block. `line` is the line above its first row. */
export async function makeTreeLive(uri: vscode.Uri, line: number): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri);
  const plan = await withProgress("Rendering the tree", async (scheduler) => {
    const checked = await checkTextDocument(document, scheduler, { unmarked: true });
    const changes = await service.convertToLiveBlock(checked, line);
    return plans.planOpenDocument(document, checked, changes);
  });
  await applyUpdates([plan]);
}

/** Updates all documents as one undo step, and leaves them unsaved for review. */
export async function updateWorkspace(): Promise<void> {
  const title = "Updating the trees in the workspace";
  const updates = await plans.planWorkspace(title, async (text, ...scope) => {
    if (!service.canContainMarker(text)) return undefined;
    return service.createUpdatePlan(await service.checkTrees(text, ...scope));
  });
  await applyUpdates(updates);
  const edited = updates.filter(({ document }) => document);
  if (edited.length === 0) return;
  const trees = formatCount(plans.countTrees(edited), "tree");
  const message = `Updated ${trees} in ${formatCount(edited.length, "document")}.`;
  showNotification("Information", message, { Save: () => plans.saveDocuments(edited) });
}

export async function computeSaveEdits(document: vscode.TextDocument): Promise<vscode.TextEdit[]> {
  const { version, uri } = document;
  try {
    const { edits, reports, errors } = await runCancellable(
      { timeoutMs: SAVE_TIMEOUT_MS },
      async (scheduler) => service.createUpdatePlan(await checkTextDocument(document, scheduler)),
    );
    // VS Code discards the edits if the text has changed, so there is nothing to report.
    if (document.version !== version) return [];
    // Without edits, the reports only repeat the diagnostics.
    plans.showReports([
      plans.createPlan(uri, { errors, reports: edits.length > 0 ? reports : [] }),
    ]);
    return edits.map(plans.toTextEdit);
  } catch (error) {
    if (error instanceof CancelledError) showStatus("$(warning) Updating trees on save timed out");
    else showError(error);
    return [];
  }
}

/** Adds a marker to the tree at the cursor, then offers to add rows for new entries too. */
export async function markTreeAtCursor(): Promise<void> {
  const document = requireDocument(await getActiveDocument());
  const editor = vscode.window.activeTextEditor;
  const cursorLine = editor?.document === document ? editor.selection.start.line : undefined;
  const checked = await checkWithProgress("Reading the tree", document);
  const line = cursorLine ?? (await askForTreeLine(checked));
  if (line === undefined) return;
  const [keepFix, addFix] = await withProgress("Reading the tree", () =>
    service.requireKeepFixes(checked, line),
  );
  await applyFix(document, checked, keepFix);
  showStatus("$(check) This tree is now kept in sync");
  if (addFix === undefined) return;
  const message = "This tree lists some directories in full. Add rows for their new entries too?";
  showNotification("Information", message, {
    "Add New Entries": () => appendAddFlag(document, keepFix.edits[0]),
  });
}

function checkWithProgress(
  title: string,
  document: vscode.TextDocument,
  unmarked = true,
): Promise<service.CheckedDocument> {
  return withProgress(title, (scheduler) => checkTextDocument(document, scheduler, { unmarked }));
}

async function applyFix(...args: Parameters<typeof plans.planOpenDocument>): Promise<void> {
  await applyEdit(plans.toWorkspaceEdit([await plans.planOpenDocument(...args)]));
}

/** Returns a line of the only unmarked tree, or prompts for one. A custom editor has no cursor. */
async function askForTreeLine({ unmarked }: service.CheckedDocument): Promise<number | undefined> {
  const items = unmarked.map(({ documentBlock: { line, lines } }) => ({
    label: escapeLabel(lines[0].trim()),
    description: `line ${line + 2}`,
    line: line + 1,
  }));
  if (items.length === 0) throw new UserError("no-unmarked-tree");
  if (items.length === 1) return items[0].line;
  return (await vscode.window.showQuickPick(items, { title: "Keep Which Tree in Sync?" }))?.line;
}

/** Adds `--add` to the marker that `inserted` wrote. Later edits may have moved that marker. */
async function appendAddFlag(
  document: vscode.TextDocument,
  inserted: service.TextEdit,
): Promise<void> {
  const checked = await checkWithProgress("Reading the tree", document);
  const getDistance = (line: number): number => Math.abs(line - inserted.line);
  const block = checked.blocks
    .filter(({ marker }) => inserted.text.includes(checked.lines[marker.line].trim()))
    .sort((a, b) => getDistance(a.marker.line) - getDistance(b.marker.line))
    .at(0);
  const fix = block && (await service.getAddFixes(checked, block)).at(0);
  if (fix === undefined) throw new UserError("add-flag-not-applicable");
  await applyFix(document, checked, fix);
}

/** Adds a marker to each tree that clearly describes this project, after a refactor preview. */
export async function markWorkspaceTrees(): Promise<void> {
  const run: service.AdoptionRun = { markedPaths: [] };
  const title = "Searching the workspace for trees";
  const proposed = await plans.planWorkspace(title, async (text, path, options) => {
    if (!service.canContainTree(text)) return undefined;
    const checked = await service.checkTrees(text, path, { ...options, unmarked: true });
    return service.createAdoptionPlan(await service.adoptTrees(checked, options, run));
  });
  const firstEdited = proposed.find(({ document }) => document);
  if (firstEdited) {
    const metadata = { label: "Keep All Trees in Sync", needsConfirmation: false };
    const edit = plans.toWorkspaceEdit(proposed, metadata);
    // VS Code opens the refactor preview only if an edit needs confirmation, and such edits start
    // unchecked. So only an added no-op needs it: creating an existing file, which gets no row.
    const confirmation = { ...metadata, needsConfirmation: true };
    edit.createFile(firstEdited.uri, { ignoreIfExists: true }, confirmation);
    if (!(await vscode.workspace.applyEdit(edit)))
      return showStatus("$(circle-slash) Nothing was changed");
  } else showNotification("Information", "No tree was marked. Nothing was changed.");
  const applied = proposed.map(restrictToApplied);
  const notes = applied.map(({ uri, unresolved = [], skipped = [] }) =>
    plans.createPlan(uri, { reports: [...unresolved, ...skipped] }),
  );
  const details = plans.showReports([...applied, ...notes]);
  const edited = applied.filter(({ edits }) => edits.length > 0);
  if (plans.countTrees(edited) > 0) offerNextSteps(edited);
  // The newest notification is on top, and receives the key binding for the primary action.
  reportRemainingWork(applied, details);
}

/**
 * Maps `unresolved` to the lines of the edited text. If the user unchecked an edit in the preview,
 * also replaces the reports with the actual line changes.
 */
function restrictToApplied(plan: plans.DocumentPlan): plans.DocumentPlan {
  const { document, text: oldText, edits, reports } = plan;
  if (document === undefined) return plan;
  const newText = document.getText();
  const changes: service.Report[] = [];
  const newLines: number[] = [];
  let [oldLine, newLine] = [0, 0];
  for (const { value, added, removed } of diffArrays(splitLines(oldText), splitLines(newText))) {
    for (const lineText of value) {
      const isWarning =
        removed && reports.some((report) => report.isWarning && report.line === oldLine);
      const text = `${added ? "Added" : "Removed"} "${lineText}".`;
      if (added || removed) changes.push({ line: newLine, text, isWarning });
      if (!added) newLines[oldLine++] = newLine;
      if (!removed) newLine++;
    }
  }
  const unresolved = plan.unresolved?.map((report) => ({ ...report, line: newLines[report.line] }));
  if (newText === service.applyEdits(oldText, edits)) return { ...plan, unresolved };
  const countMarkers = (text: string): number =>
    getTextDocumentFormat(document).parse(text).markerComments.length;
  const treeCount = countMarkers(newText) - countMarkers(oldText);
  const appliedEdits = changes.length > 0 ? edits : [];
  return { ...plan, edits: appliedEdits, treeCount, reports: changes, unresolved };
}

/** Shows one notification for the rows that need a manual edit and for the skipped trees. */
function reportRemainingWork(applied: readonly plans.DocumentPlan[], details: string[]): void {
  const [rows, trees] = (["unresolved", "skipped"] as const).map((key) =>
    applied.flatMap(
      (plan) => plan[key]?.map(({ line }) => plans.formatDocumentLocation(plan.uri, line)) ?? [],
    ),
  );
  const formatList = (locations: readonly string[]): string => {
    const omittedCount = locations.length - MAX_LISTED_LOCATIONS;
    const listed = locations.slice(0, MAX_LISTED_LOCATIONS).join(", ");
    return omittedCount > 0 ? `${listed} and ${omittedCount} more` : listed;
  };
  const sentences = [
    rows.length > 0 &&
      `${formatCount(rows.length, "row")} must be edited by hand: ${formatList(rows)}.`,
    trees.length > 0 &&
      `Skipped these trees: ${formatList(trees)}. To mark one, run "Keep Tree in Sync" on it.`,
  ].filter(Boolean);
  if (sentences.length === 0) return;
  showNotification(rows.length > 0 ? "Warning" : "Information", sentences.join(" "), {
    "Show All": () => showLinesInEditor(details, "plaintext"),
  });
}

/** A button closes its notification, so it is shown again with the other one. */
function offerNextSteps(edited: readonly plans.DocumentPlan[]): void {
  const documents = formatCount(edited.filter(({ treeCount }) => treeCount > 0).length, "document");
  const message = `Keeping ${formatCount(plans.countTrees(edited), "tree")} in sync in ${documents}.`;
  const save = (): Promise<void> => plans.saveDocuments(edited);
  const showHook = async (): Promise<void> => {
    const scope = await getScopeOptions(edited[0].uri, new Scheduler());
    await showLinesInEditor([(await service.getHookInstructions(...scope)).trimEnd()], "plaintext");
  };
  const offer = showNotification.bind(undefined, "Information", message);
  offer({
    Save: () => save().then(() => offer({ "Check at Each Commit": showHook })),
    "Check at Each Commit": () => showHook().then(() => offer({ Save: save })),
  });
}
