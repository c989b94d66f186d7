// The diagnostics, code lenses, links and quick fixes of the trees in open documents.
import * as vscode from "vscode";
import { getErrorMessage } from "../../core/base/errors";
import { RunCache } from "../../core/base/fileSystem";
import { computeRelativePath, getRelativePath } from "../../core/base/paths";
import * as service from "../../core/documents/service";
import { escapeLabel } from "../commands";
import { host } from "../host";
import { createErrorLogger, logError } from "../log";
import { createBackgroundScheduler } from "../progress";
import { getEditorSetting } from "../settings/currentSettings";
import { getGitExecutable, getRealUriPath, loadGitServices } from "../workspace/fileSystems";
import * as watchers from "../workspace/fileWatchers";
import {
  documentSelector,
  getTextDocumentFormat,
  isProjectDocument,
  isTreeCandidate,
  toLineRange,
} from "../workspace/textDocuments";
import { findInWorkspace, getParentUri, joinUri } from "../workspace/uris";
import { checkTextDocument, findEncodingError, workspaceSnapshot } from "./checkDocument";
import { registerTreeCompletion } from "./completion";
import { createPlan, toWorkspaceEdit } from "./editPlans";

const { QuickFix, RefactorRewrite } = vscode.CodeActionKind;
const COMMANDS = { update: "treescribe.update", turnLive: "treescribe.documents.turnLive" };
const Severity = vscode.DiagnosticSeverity;
/** `git add`, `commit`, `switch` and `reset` each write one of these files. */
const GIT_STATE_FILES = "{index,HEAD,ORIG_HEAD}";

/** Undefined if the check failed or is outdated. */
type CheckResult = { checked: service.CheckedDocument; findings: service.Finding[] } | undefined;
type CheckRun = { version: number; snapshot: RunCache; result: Promise<CheckResult> };

/** The findings of open documents and, from markerIndex.ts, those of closed ones. */
export const treeDiagnostics = vscode.languages.createDiagnosticCollection("treescribe");

const documentChecked = new vscode.EventEmitter<void>();
const runs = new WeakMap<vscode.TextDocument, CheckRun>();
const watchedRepositories = new Set<string>();
const debouncer = new watchers.Debouncer(checkOpenDocuments);

/** Checks the trees of the open documents whenever a document or the workspace changes. */
export function registerDocumentProviders(): vscode.Disposable {
  const { workspace, languages } = vscode;
  const lensProvider = { provideCodeLenses, onDidChangeCodeLenses: documentChecked.event };
  const metadata = { providedCodeActionKinds: [QuickFix, RefactorRewrite] };
  const scheduleCheck = (document: vscode.TextDocument): void => {
    if (runs.has(document) || isTreeCandidate(document)) debouncer.schedule();
  };
  checkOpenDocuments();
  return vscode.Disposable.from(
    debouncer,
    registerTreeCompletion(),
    languages.registerCodeLensProvider(documentSelector, lensProvider),
    languages.registerDocumentLinkProvider(documentSelector, { provideDocumentLinks }),
    languages.registerCodeActionsProvider(documentSelector, { provideCodeActions }, metadata),
    workspace.onDidOpenTextDocument(scheduleCheck),
    workspace.onDidChangeTextDocument(({ document }) => scheduleCheck(document)),
    workspace.onDidCloseTextDocument(clearDocument),
    watchers.watchWorkspace(({ path }, isEdit) => {
      if (watchers.isRuleFile(path) || !(isEdit || watchers.isInGitDirectory(path))) invalidate();
    }),
    watchers.watchFileOperations(invalidate),
    workspace.onDidChangeWorkspaceFolders(invalidate),
    workspace.onDidGrantWorkspaceTrust(invalidate),
    workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("treescribe.checkUnmarked")) invalidate();
    }),
    // File events omit paths outside the workspace and those in `files.watcherExclude`.
    vscode.window.onDidChangeActiveTextEditor((editor) => {
      if (editor && isProjectDocument(editor.document)) invalidate();
    }),
  );
}

function invalidate(): void {
  workspaceSnapshot.current = new RunCache();
  debouncer.schedule();
}

function checkOpenDocuments(): void {
  for (const document of vscode.workspace.textDocuments) {
    if (isTreeCandidate(document)) void getCheckResult(document);
    else clearDocument(document);
  }
}

function clearDocument(document: vscode.TextDocument): void {
  runs.delete(document);
  if (treeDiagnostics.has(document.uri)) treeDiagnostics.delete(document.uri);
}

/** Checks of one document are serialized. Each reads the text when it starts. */
async function getCheckResult(document: vscode.TextDocument): Promise<CheckResult> {
  const previous = runs.get(document);
  const isCurrent = (): boolean =>
    previous?.version === document.version && previous.snapshot === workspaceSnapshot.current;
  if (!isCurrent()) await previous?.result;
  if (document.isClosed || !isTreeCandidate(document)) return undefined;
  let run = runs.get(document);
  if (run === undefined || (run === previous && !isCurrent())) {
    const snapshot = workspaceSnapshot.current;
    run = { version: document.version, snapshot, result: runCheck(document, snapshot) };
    runs.set(document, run);
  }
  const result = await run.result;
  return run.version === document.version ? result : undefined;
}

async function runCheck(document: vscode.TextDocument, snapshot: RunCache): Promise<CheckResult> {
  const { version, uri } = document;
  const publishDiagnostics = (diagnostics: vscode.Diagnostic[]): undefined => {
    if (!runs.has(document)) return;
    if (document.version !== version) return void debouncer.schedule();
    treeDiagnostics.set(uri, diagnostics);
    documentChecked.fire();
  };
  try {
    const options = { unmarked: getEditorSetting("checkUnmarked", uri), snapshot };
    const checked = await checkTextDocument(document, createBackgroundScheduler(), options);
    watchRepository(uri, checked).catch(createErrorLogger(`Watching git for ${uri.path}`));
    const findings = await service.collectFindings(checked);
    publishDiagnostics(findings.map(toDiagnostic));
    return { checked, findings };
  } catch (error) {
    logError(`Checking ${uri.path}`, error);
    return publishDiagnostics(toFailureDiagnostics(document, error));
  }
}

/** Watches the git directory, which is outside the workspace for a subdirectory or a worktree. */
async function watchRepository(uri: vscode.Uri, { files }: service.CheckedDocument): Promise<void> {
  const [services, root] = [await loadGitServices(uri), files.scope.repository?.root];
  if (services === undefined || root === undefined || watchedRepositories.has(root)) return;
  watchedRepositories.add(root);
  const { runGit } = await services.loadGit();
  const program = getGitExecutable();
  const output = await runGit(root, ["rev-parse", "--absolute-git-dir"], { program });
  const pattern = new vscode.RelativePattern(vscode.Uri.file(output.trimEnd()), GIT_STATE_FILES);
  host.context.subscriptions.push(watchers.watchPattern(pattern, invalidate));
}

export function toDiagnostic(finding: service.Finding): vscode.Diagnostic {
  const { message, code, sure } = finding;
  const entrySeverity = sure ? Severity.Warning : Severity.Hint;
  const severity = code === "marker" ? Severity.Error : entrySeverity;
  return { range: toLineRange(finding), message, severity, source: "Treescribe", code };
}

/** Reports a failed check on the first marker. A document without one did not opt in to checks. */
function toFailureDiagnostics(document: vscode.TextDocument, error: unknown): vscode.Diagnostic[] {
  const markerStart = `${getTextDocumentFormat(document).comment.open} treescribe `;
  const offset = document.getText().indexOf(markerStart);
  if (offset < 0) return [];
  const { range } = document.lineAt(document.positionAt(offset));
  const message = `This document's trees were not checked. ${getErrorMessage(error)}`;
  const severity = Severity.Information;
  return [{ range, message, severity, source: "Treescribe", code: "unchecked" }];
}

async function provideCodeLenses(document: vscode.TextDocument): Promise<vscode.CodeLens[]> {
  return ((await getCheckResult(document))?.findings ?? []).flatMap((finding) => {
    const { code, block, message: tooltip, line } = finding;
    if (block === undefined || (code !== "stale" && code !== "marker")) return [];
    const title =
      code === "stale"
        ? `$(sync) ${service.formatUpdateTitle(block)}`
        : "$(error) Cannot Update This Tree";
    const command = { title, tooltip, command: COMMANDS.update, arguments: [document.uri, line] };
    return new vscode.CodeLens(toLineRange(finding), command);
  });
}

async function provideDocumentLinks(document: vscode.TextDocument): Promise<vscode.DocumentLink[]> {
  const checked = (await getCheckResult(document))?.checked;
  if (checked === undefined) return [];
  // Entry paths have symbolic links resolved, but VS Code's URIs start at the workspace folder.
  const baseUri = findInWorkspace(document.uri)?.directory ?? getParentUri(document.uri);
  const basePath = await getRealUriPath(baseUri);
  return service.collectEntryLinks(checked).flatMap((link) => {
    const path = computeRelativePath(basePath, link.absolutePath);
    if (path === undefined) return [];
    const uri = joinUri(baseUri, path);
    const name = getRelativePath(checked.files.scope.boundary, link.absolutePath);
    const tooltip = `${link.isDirectory ? "Reveal" : "Open"} ${name || "the directory"}`;
    return { range: toLineRange(link), target: link.isDirectory ? toRevealUri(uri) : uri, tooltip };
  });
}

/** An editor cannot open a directory, so its link is a command. VS Code decodes the query twice. */
function toRevealUri(directory: vscode.Uri): vscode.Uri {
  const query = encodeURIComponent(JSON.stringify([directory.toString()]));
  return vscode.Uri.from({ scheme: "command", path: "treescribe.documents.reveal", query });
}

async function provideCodeActions(
  document: vscode.TextDocument,
  { start, end }: vscode.Range,
): Promise<vscode.CodeAction[]> {
  const result = await getCheckResult(document);
  if (result === undefined) return [];
  const [{ uri }, { checked, findings }] = [document, result];
  const actions: vscode.CodeAction[] = [];
  for (const fix of await service.getQuickFixes(checked, findings, [start.line, end.line])) {
    const { title, edits, reports, request } = fix;
    if (await findEncodingError(document, edits)) continue;
    const plan = createPlan(uri, { edits, reports });
    const kind = fix.isRewrite ? RefactorRewrite : QuickFix;
    const action = new vscode.CodeAction(escapeLabel(title), kind);
    action.isPreferred = fix.isPreferred;
    action.diagnostics = fix.findings.map(toDiagnostic);
    if (edits.length > 0) action.edit = toWorkspaceEdit([plan]);
    if (request)
      action.command = { title, command: COMMANDS[request.kind], arguments: [uri, request.line] };
    else if (reports.length > 0)
      action.command = { title, command: "treescribe.documents.tell", arguments: [plan] };
    actions.push(action);
  }
  return actions;
}
