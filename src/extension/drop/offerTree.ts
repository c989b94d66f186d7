import * as vscode from "vscode";
import { CancelledError } from "../../core/base/scheduler";
import { splitLines } from "../../core/base/text";
import { showError } from "../commands";
import { getInsertOptions, indentForInsertion } from "../copy/insertTree";
import { runCancellable } from "../progress";
import { renderTarget } from "../render/renderPipeline";
import { getEditorSetting } from "../settings/currentSettings";
import { isDirectoryUri } from "../workspace/fileSystems";
import { createRenderTarget, createTargetParts } from "../workspace/renderTarget";
import { findInWorkspace } from "../workspace/uris";

export interface DropOrPaste {
  document: vscode.TextDocument;
  range: vscode.Range;
  data: vscode.DataTransfer;
  token: vscode.CancellationToken;
}

/** VS Code waits for every provider before its own edit, and cannot resolve a drop lazily. */
const TIMEOUT_MS = 2000;
const URI_SCHEME = /^[a-z][\w+.-]*:/i;
/** One line that starts with a slash, a drive or a UNC prefix. */
const ABSOLUTE_PATH = /^(\/|[a-z]:[\\/]|\\\\).{0,4096}$/i;

/** Returns a low-priority edit that inserts the tree of the dropped or pasted directories. */
export async function createTreeEdits(
  { document, range, data, token }: DropOrPaste,
  kind: vscode.DocumentDropOrPasteEditKind,
): Promise<vscode.DocumentPasteEdit[]> {
  const uris = await readTransferUris(data, document.uri);
  const directories = await Promise.all(
    uris.filter(hasFileSystem).map((uri) => isDirectoryUri(uri)),
  );
  if (!directories.includes(true)) return [];

  try {
    const target = createRenderTarget({ parts: await createTargetParts(uris) });
    const options = getInsertOptions(document, range.start, target.options);
    // A paste cannot show a prompt, so a very large tree is shortened.
    const fit = options.fit || getEditorSetting("confirmAbove", target.uri);
    const fittedTarget = { ...target, options: { ...options, fit } };
    const { text } = await runCancellable({ token, timeoutMs: TIMEOUT_MS }, (scheduler) =>
      renderTarget(fittedTarget, scheduler, { document: document.uri }),
    );
    const insertText = indentForInsertion(document, range, text);
    const edit = new vscode.DocumentPasteEdit(insertText, "Insert Directory Tree", kind);
    const { Empty, Text } = vscode.DocumentDropOrPasteEditKind;
    edit.yieldTo = [Text, Empty.append("uri"), Empty.append("markdown")];
    return [edit];
  } catch (error) {
    if (!(error instanceof CancelledError)) showError(error);
    return [];
  }
}

/** Returns the URI list of `data`, or else its text if that is an absolute workspace path. */
async function readTransferUris(
  data: vscode.DataTransfer,
  document: vscode.Uri,
): Promise<vscode.Uri[]> {
  const list = await data.get("text/uri-list")?.asString();
  if (list) {
    const lines = splitLines(list).filter((line) => URI_SCHEME.test(line));
    return lines.map((line) => vscode.Uri.parse(line)).map(toExtensionHostUri);
  }
  const text = ((await data.get("text/plain")?.asString()) ?? "").trim();
  if (!ABSOLUTE_PATH.test(text)) return [];
  const isLocal = document.scheme === "file" || document.scheme === "untitled";
  return [isLocal ? vscode.Uri.file(text) : document.with({ path: text })].filter(findInWorkspace);
}

/** Converts a remote window's URI to the `file:` URI that the extension host uses. */
function toExtensionHostUri(uri: vscode.Uri): vscode.Uri {
  return uri.scheme === "vscode-remote" && !findInWorkspace(uri) ? vscode.Uri.file(uri.path) : uri;
}

/** Returns false for a scheme without a file system provider, such as that of a web page. */
function hasFileSystem({ scheme }: vscode.Uri): boolean {
  return vscode.workspace.fs.isWritableFileSystem(scheme) !== undefined;
}
