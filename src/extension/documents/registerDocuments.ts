import * as vscode from "vscode";
import { registerCommands, showError } from "../commands";
import { createTargetCommand } from "../copy/registerCopyCommands";
import { runAfterDelay } from "../progress";
import {
  isTreeCandidate,
  registerOnFirstDocument,
  showLinesInEditor,
} from "../workspace/textDocuments";
import type { DocumentPlan } from "./editPlans";
import { registerRenameJournal } from "./renameJournal";

/** Defers the marker index until after startup. */
const INDEX_DELAY_MS = 3000;

export function registerDocuments(): vscode.Disposable {
  const { workspace } = vscode;
  return vscode.Disposable.from(
    runAfterDelay(INDEX_DELAY_MS, async () =>
      (await import("./markerIndex")).startMarkerIndex("file"),
    ),
    registerRenameJournal(),
    registerOnFirstDocument(isTreeCandidate, async () =>
      (await import("./checker")).registerDocumentProviders(),
    ),
    workspace.onWillSaveTextDocument((event) => {
      const { document, reason } = event;
      // As with formatting, Auto Save must not change the text under the cursor.
      if (reason === vscode.TextDocumentSaveReason.AfterDelay || !isTreeCandidate(document)) return;
      if (workspace.getConfiguration("treescribe", document.uri).updateOnSave !== true) return;
      event.waitUntil(
        import("./documentCommands").then((module) => module.computeSaveEdits(document)),
      );
    }),
    workspace.onWillRenameFiles((event) => {
      const edit = import("./followRenames").then((module) => module.computeRenameEdit(event));
      event.waitUntil(edit.catch(showError));
    }),
    registerCommands({
      keep: async () => (await import("./documentCommands")).markTreeAtCursor(),
      adopt: async () => (await import("./documentCommands")).markWorkspaceTrees(),
      update: async (...args) => (await import("./documentCommands")).runUpdateCommand(args),
      updateWorkspace: async () => (await import("./documentCommands")).updateWorkspace(),
      insertLive: createTargetCommand(async () => (await import("./insertLive")).insertLive),
      "documents.turnLive": async (uri, line) =>
        (await import("./documentCommands")).makeTreeLive(uri as vscode.Uri, line as number),
      "documents.tell": async (plan) =>
        (await import("./editPlans")).showReports([plan as DocumentPlan]),
      "documents.showLines": (lines) => showLinesInEditor(lines as string[], "plaintext"),
      "documents.reveal": (uri) =>
        vscode.commands.executeCommand("revealInExplorer", vscode.Uri.parse(String(uri))),
    }),
  );
}
