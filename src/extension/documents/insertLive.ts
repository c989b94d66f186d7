import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { createLiveBlock } from "../../core/documents/service";
import type { renderTrees } from "../../core/render/render";
import { escapeLabel, showStatus } from "../commands";
import { insertLines, omitActiveDocument, resolveInsertTarget } from "../copy/insertTree";
import { resolveSelection } from "../copy/selection";
import { withProgress } from "../progress";
import { resolveFileSystem } from "../workspace/fileSystems";
import type { RenderTarget } from "../workspace/renderTarget";
import { rebasePatternsToRoot } from "../workspace/rootPatterns";
import {
  createNoDocumentError,
  getTextDocumentFormat,
  hasKnownFormat,
  isDocumentName,
  isProjectDocument,
  requireDocument,
  showActiveDocument,
  showForInsertion,
} from "../workspace/textDocuments";
import {
  findInWorkspace,
  getTabUri,
  getUriName,
  getWorkspaceUris,
  isSameFileSystem,
  joinUri,
} from "../workspace/uris";
import { loadDocumentScope, requireEncodable } from "./checkDocument";

const README_PATH = /\/readme\.\w+$/i;

type DocumentItem = vscode.QuickPickItem & { uri: vscode.Uri; isNew?: boolean };

/** Inserts a marker and its tree at the cursor. The options of `target` become the marker's flags. */
export async function insertLive(
  target: RenderTarget,
  renderer?: typeof renderTrees,
): Promise<void> {
  const { uri, parts } = target;
  const editor = vscode.window.activeTextEditor;
  if (editor === undefined) throw createNoDocumentError();
  const document = requireDocument(editor.document);
  if (parts.length > 1 || !isSameFileSystem(uri, document.uri))
    throw new UserError("live-block-needs-one-directory");
  // The patterns of a marker are relative to its directory.
  const options = { ...target.options };
  const rootPath = findInWorkspace(uri)?.path;
  for (const name of ["include", "collapse", "exclude"] as const)
    options[name] = options[name].flatMap((list) => rebasePatternsToRoot(list, rootPath, "/"));
  const text = await withProgress("Rendering the tree", async (scheduler) =>
    createLiveBlock(await loadDocumentScope(document.uri, scheduler), {
      text: document.getText(),
      format: getTextDocumentFormat(document),
      line: editor.selection.start.line,
      directory: (await resolveFileSystem(uri)).absolutePath,
      name: getUriName(uri),
      options,
      selection: parts[0].selection,
      renderer,
    }),
  );
  await requireEncodable(document, [{ text }]);
  await insertLines(editor, text);
  showStatus(`$(check) Inserted a live block of ${escapeLabel(getUriName(uri))}`);
}

insertLive.resolveTarget = async (args: readonly unknown[]): Promise<RenderTarget | undefined> => {
  // The selection is read first, because opening the document takes the focus from its view.
  const selection = await resolveSelection(omitActiveDocument(args));
  const editor = await chooseDocument(selection.parts.at(0)?.uri);
  return editor && resolveInsertTarget(selection, requireDocument(editor.document));
};

/** Returns the active editor if its format is supported. Otherwise prompts for a document to open. */
export async function chooseDocument(
  directory: vscode.Uri | undefined,
  subject = "Live Block",
): Promise<vscode.TextEditor | undefined> {
  const editor = await showActiveDocument();
  if (editor && hasKnownFormat(editor.document)) return editor;
  const items = await listDocumentItems(directory);
  if (items.length === 0) throw createNoDocumentError();
  const title = `Insert the ${subject} into Which Document?`;
  const item = await vscode.window.showQuickPick(items, { title });
  if (item === undefined) return undefined;
  if (item.isNew) {
    const edit = new vscode.WorkspaceEdit();
    edit.createFile(item.uri, { ignoreIfExists: true });
    await vscode.workspace.applyEdit(edit);
  }
  return showForInsertion(await vscode.workspace.openTextDocument(item.uri));
}

/** Lists the open documents, those in `directory` and the workspace root, and a new README.md. */
async function listDocumentItems(directory: vscode.Uri | undefined): Promise<DocumentItem[]> {
  const workspaceFolder = directory && findInWorkspace(directory)?.directory;
  const roots = workspaceFolder ? [workspaceFolder] : getWorkspaceUris();
  const directories = [directory ?? [], roots].flat();
  const savedUris = (await Promise.all(directories.map(listDocumentUris))).flat();
  const items: DocumentItem[] = [];
  const addItem = (uri: vscode.Uri, description?: string, isNew?: boolean): void => {
    const label = escapeLabel(vscode.workspace.asRelativePath(uri));
    const isDuplicate = (item: DocumentItem): boolean =>
      isNew ? item.label.toLowerCase() === label.toLowerCase() : item.label === label;
    if (!items.some(isDuplicate)) items.push({ uri, label, description, isNew });
  };
  for (const { document } of vscode.window.visibleTextEditors)
    if (isProjectDocument(document)) addItem(document.uri, "open");
  for (const uri of vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(getTabUri)))
    if (uri && isDocumentName(uri.path) && findInWorkspace(uri)) addItem(uri, "open");
  for (const uri of savedUris) if (README_PATH.test(uri.path)) addItem(uri);
  for (const root of roots) addItem(joinUri(root, "README.md"), "a new file", true);
  for (const uri of savedUris) addItem(uri);
  return items;
}

async function listDocumentUris(directory: vscode.Uri): Promise<vscode.Uri[]> {
  const entries = await vscode.workspace.fs.readDirectory(directory).then(undefined, () => []);
  return entries
    .filter(([name, type]) => type & vscode.FileType.File && isDocumentName(name))
    .map(([name]) => joinUri(directory, name));
}
