import * as vscode from "vscode";
import { getErrorMessage } from "../../core/base/errors";
import { CancelledError, type Scheduler } from "../../core/base/scheduler";
import * as service from "../../core/documents/service";
import { showNotification } from "../commands";
import { logError } from "../log";
import { runCancellable } from "../progress";
import { resolveFileSystem } from "../workspace/fileSystems";
import { getTextDocumentFormat, isMarkerCandidate } from "../workspace/textDocuments";
import { getUriPath, isSameFileSystem } from "../workspace/uris";
import {
  createPlan,
  planDocument,
  showReports,
  toWorkspaceEdit,
  type DocumentPlan,
} from "./editPlans";
import { listMarkedDocuments, startMarkerIndex, type MarkedDocument } from "./markerIndex";
import { readRenameJournal, resolveMoves } from "./renameJournal";

/** The share of `files.participants.timeout` to use. VS Code discards edits that come later. */
const TIMEOUT_FRACTION = 0.9;
const DEFAULT_TIMEOUT_MS = 60_000;

type RenameEvent = vscode.FileWillRenameEvent;

/** Returns the tree edits for a rename that are ready in time, and reports the others. */
export async function computeRenameEdit(event: RenameEvent): Promise<vscode.WorkspaceEdit> {
  const { token } = event;
  const settings = vscode.workspace.getConfiguration("files");
  const timeoutMs = settings.get("participants.timeout", DEFAULT_TIMEOUT_MS) * TIMEOUT_FRACTION;
  const readyPlans: DocumentPlan[] = [];
  await runCancellable({ token, timeoutMs }, async (scheduler) => {
    for await (const plan of planRename(event, scheduler)) readyPlans.push(plan);
  }).catch(warnOfIncompleteRename);
  const plans = token.isCancellationRequested ? [] : readyPlans.map(reportFailureAsWarning);
  showReports(plans);
  return toWorkspaceEdit(plans);
}

/** Yields a plan for each document that the rename may affect. */
async function* planRename(
  { files }: RenameEvent,
  scheduler: Scheduler,
): AsyncGenerator<DocumentPlan> {
  const [{ oldUri }] = files;
  // Each read of another file system may be a request, so it is indexed only from its first rename.
  startMarkerIndex(oldUri.scheme);
  const uriMoves = files.map((file) => ({
    from: getUriPath(file.oldUri),
    to: getUriPath(file.newUri),
  }));
  const planner = await service.createRenamePlanner(
    (await resolveFileSystem(oldUri)).fileSystem,
    await resolveMoves(files),
    await readRenameJournal(oldUri),
  );
  const visited = new Set<string>();
  // Open documents come first: they are visible, and the index may be incomplete.
  for (const listDocuments of [listOpenDocuments, listMarkedDocuments]) {
    for (const { uri, referencedPaths } of await listDocuments()) {
      if (scheduler.shouldYield()) await scheduler.yield();
      if (visited.has(String(uri)) || !isSameFileSystem(uri, oldUri)) continue;
      if (!service.mayAffectDocument(uriMoves, getUriPath(uri), referencedPaths)) continue;
      visited.add(String(uri));
      yield planDocument(uri, planner, scheduler);
    }
  }
}

function listOpenDocuments(): MarkedDocument[] {
  return vscode.workspace.textDocuments.filter(isMarkerCandidate).map((document) => {
    const [{ uri }, format] = [document, getTextDocumentFormat(document)];
    const referencedPaths = service.listReferencedPaths(
      document.getText(),
      getUriPath(uri),
      format,
    );
    return { uri, referencedPaths };
  });
}

/** Returns `plan`, or only a warning if it has failed or its document was edited since. */
function reportFailureAsWarning(plan: DocumentPlan): DocumentPlan {
  const isOutdated = plan.document && plan.document.getText() !== plan.text;
  const cause = isOutdated ? "The document was edited during the rename." : plan.errors[0]?.text;
  if (cause === undefined) return plan;
  const text = `Its trees did not follow the rename. ${cause}`;
  return createPlan(plan.uri, { reports: [{ line: -1, text, isWarning: true }] });
}

function warnOfIncompleteRename(error: unknown): void {
  logError("Following a rename", error);
  const cause =
    error instanceof CancelledError
      ? "It finished before all documents were read."
      : getErrorMessage(error);
  showNotification("Warning", `Trees in documents may not have followed this rename. ${cause}`, {
    "Update Trees in Workspace": () => vscode.commands.executeCommand("treescribe.updateWorkspace"),
  });
}
