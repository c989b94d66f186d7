import * as vscode from "vscode";
import { SizeLimitError, UserError } from "../../core/base/errors";
import { RunCache } from "../../core/base/fileSystem";
import type { Scheduler } from "../../core/base/scheduler";
import { UnencodableCharacterError } from "../../core/base/text";
import * as service from "../../core/documents/service";
import { getGitExecutable, loadGitServices, resolveFileSystem } from "../workspace/fileSystems";
import { getTextDocumentFormat } from "../workspace/textDocuments";
import { findInWorkspace, getFileSystemId, getUriName } from "../workspace/uris";
import { readRenameJournal } from "./renameJournal";

/** The reads since a file last changed, so that a keystroke causes none. The checker replaces it. */
export const workspaceSnapshot = { current: new RunCache() };

/**
 * Returns the absolute path of `uri`, and the options that determine what its trees may read.
 * Calls with the same `snapshot` share their reads of the file system and of git.
 */
export async function getScopeOptions(
  uri: vscode.Uri,
  scheduler: Scheduler,
  snapshot = new RunCache(),
): Promise<[absolutePath: string, options: service.CheckOptions]> {
  const { fileSystem, absolutePath, services } = await resolveFileSystem(uri);
  const directory = findInWorkspace(uri)?.directory;
  const [git, program] = [await loadGitServices(uri), getGitExecutable()];
  const options = {
    fileSystem,
    scheduler,
    unmarked: false,
    workspace: directory && (await resolveFileSystem(directory)).absolutePath,
    isRestricted: !vscode.workspace.isTrusted,
    userConfig: services?.userConfig,
    readRecentCommits: git?.createRecentCommitReader({ program }),
    history: git && (await snapshot.getOrCompute("git", "", () => git.loadGitHistory(program))),
    journal: await readRenameJournal(uri),
    cache: snapshot.getOrCompute("file system", getFileSystemId(uri), () => new RunCache()),
  };
  return [absolutePath, options];
}

export async function loadDocumentScope(
  ...args: Parameters<typeof getScopeOptions>
): ReturnType<typeof service.resolveDocumentScope> {
  return service.resolveDocumentScope(...(await getScopeOptions(...args)));
}

/** Checks the text that `document` has at the call. `unmarked` includes trees without a marker. */
export async function checkTextDocument(
  document: vscode.TextDocument,
  scheduler: Scheduler,
  { unmarked = false, snapshot = new RunCache() } = {},
): Promise<service.CheckedDocument> {
  const [text, format] = [readDocumentText(document), getTextDocumentFormat(document)];
  const [path, options] = await getScopeOptions(document.uri, scheduler, snapshot);
  const checked = await service.checkTrees(text, path, { ...options, unmarked, format });
  for (const block of checked.blocks) {
    const error = await findEncodingError(document, block.edits);
    if (error) Object.assign(block, { error: error.message, edits: [], removedTexts: [] });
  }
  return checked;
}

/** Returns the text of `document`, or throws if it exceeds the size limit. */
export function readDocumentText(document: vscode.TextDocument): string {
  const [text, limit] = [document.getText(), service.DOCUMENT_LIMITS.documentBytes];
  if (text.length > limit) throw new SizeLimitError(getUriName(document.uri), limit);
  return text;
}

/** Returns an error if `edits` insert a character that VS Code would save as a question mark. */
export async function findEncodingError(
  { encoding }: vscode.TextDocument,
  edits: readonly { text: string }[],
): Promise<UserError | undefined> {
  if (encoding.startsWith("utf")) return undefined;
  const inserted = edits.map(({ text }) => text).join("");
  const bytes = await vscode.workspace.encode(inserted, { encoding });
  const preserved = new Set(await vscode.workspace.decode(bytes, { encoding }));
  const lost = [...inserted].find((character) => !preserved.has(character));
  return lost === undefined ? undefined : new UnencodableCharacterError(lost, encoding);
}

/** Throws the result of `findEncodingError`, if there is one. */
export async function requireEncodable(
  ...args: Parameters<typeof findEncodingError>
): Promise<void> {
  const error = await findEncodingError(...args);
  if (error) throw error;
}
