import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { CancelledError } from "../../core/base/scheduler";
import { formatCount } from "../../core/base/text";
import { toLiteralPattern } from "../../core/walk/filter/patternList";
import { escapeLabel, showNotification, showStatus } from "../commands";
import { clipboardRun, copyResult, withMarkdownFence } from "../copy/copy";
import { getInsertOptions, insertResult } from "../copy/insertTree";
import { findSizeWarning, showRenderResult } from "../copy/openAsTree";
import { chooseDocument, insertLive } from "../documents/insertLive";
import { withProgress } from "../progress";
import { savePreset } from "../settings/presets";
import { findInWorkspace, getTabUri, getUriName, joinUri } from "../workspace/uris";
import { excludeFromSelection, NO_MARKS } from "./adjustments";
import { LiveBlockRenderer } from "./liveBlockRenderer";
import type { ExtensionMessages, PreviewAction, PreviewImageFormat } from "./messages";
import { getStyledLines, type PreviewSession, type RenderedPreview } from "./session";

const MAX_IMAGE_LINE_COUNT = 500;
const MAX_IMAGE_LINE_LENGTH = 300;

/** The members of the panel that actions use. */
export interface ActionContext {
  readonly session: PreviewSession;
  /** The most recently active text editor. */
  readonly editor: vscode.TextEditor | undefined;
  /** Renders again after a change to `session`. */
  update(): void;
  postMessage<Type extends keyof ExtensionMessages>(
    type: Type,
    payload: ExtensionMessages[Type],
  ): void;
}

export async function runPreviewAction(
  context: ActionContext,
  action: PreviewAction,
): Promise<void> {
  const { session } = context;
  switch (action) {
    case "copy":
    case "copyMarkdown":
      return copyText(context, action);
    case "copyCommand":
      await vscode.env.clipboard.writeText((await renderForAction(session)).command.text);
      showStatus("$(check) Copied the command line");
      return context.postMessage("copied", action);
    case "insert":
      return insertText(context);
    case "insertLive":
      return insertLiveBlock(context);
    case "open": {
      const { target, result } = await renderForAction(session);
      return showRenderResult(target, result);
    }
    case "savePreset":
      return void (await savePreset(session.options, session.scope));
    case "saveSvg":
    case "savePng":
      return requestImage(context, action === "saveSvg" ? "svg" : "png");
    case "undo":
    case "redo":
      session.history[action]();
      return context.update();
    case "restoreAll":
      session.history.change(NO_MARKS);
      return context.update();
    case "refresh":
      for (const cache of session.caches) cache.clear();
      return context.update();
  }
}

/** Renders with progress, from the cached reads that the panel displays. */
function renderForAction(
  session: PreviewSession,
  options = session.options,
  document?: vscode.Uri,
): Promise<RenderedPreview> {
  return withProgress("Rendering the tree", (scheduler) =>
    session.render(scheduler, options, document),
  );
}

/** Above `confirmAbove` entries, asks with `verb` on the button, and throws if the user declines. */
async function confirmSize({ target, result }: RenderedPreview, verb: string): Promise<void> {
  const warning = findSizeWarning("The preview", target, result);
  if (warning && !(await vscode.window.showWarningMessage(warning, `${verb} Anyway`)))
    throw new CancelledError();
}

async function copyText(context: ActionContext, action: "copy" | "copyMarkdown"): Promise<void> {
  const { session } = context;
  const { signal } = clipboardRun.restart();
  const options = action === "copy" ? session.options : withMarkdownFence(session.options);
  const preview = await renderForAction(session, options);
  await confirmSize(preview, "Copy");
  if (signal.aborted) return;
  await copyResult(preview.target, preview.result, (fitChars) => {
    context.session.setOptions({ fitChars });
    context.update();
    return copyText(context, action);
  });
  context.postMessage("copied", action);
}

/** Shows and returns the most recently active text editor if it is open, or else a visible one. */
async function showLastEditor({ editor }: ActionContext): Promise<vscode.TextEditor | undefined> {
  // A document can outlive its tab, so `isClosed` does not tell.
  const tabUris = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(getTabUri));
  const isOpen =
    editor && tabUris.some((uri) => uri?.toString() === editor.document.uri.toString());
  const last = isOpen
    ? editor
    : vscode.window.visibleTextEditors.find(({ viewColumn }) => viewColumn);
  return last && vscode.window.showTextDocument(last.document, last.viewColumn);
}

async function insertText(context: ActionContext): Promise<void> {
  const { session } = context;
  const editor =
    (await showLastEditor(context)) ?? (await chooseDocument(session.target.uri, "Tree"));
  if (editor === undefined) return;
  const options = getInsertOptions(editor.document, editor.selection.start, session.options);
  const preview = await renderForAction(session, options, editor.document.uri);
  await confirmSize(preview, "Insert");
  await insertResult(editor, preview.target, preview.result);
}

async function insertLiveBlock(context: ActionContext): Promise<void> {
  const { target, result, appliedAdjustments } = await renderForAction(context.session);
  await showLastEditor(context);
  if (!(await chooseDocument(target.uri))) return;
  const { leftOut, folded, comments } = appliedAdjustments;
  const parts = target.parts.map((part) => ({
    ...part,
    selection: excludeFromSelection(part.selection, leftOut, ""),
  }));
  const collapse = [...target.options.collapse, ...folded.map(toLiteralPattern)];
  const options = { ...target.options, collapse };
  const renderer = new LiveBlockRenderer(result, options, comments);
  await insertLive({ ...target, parts, options }, renderer.render);
  if (renderer.notes.length > 0) showNotification("Warning", renderer.notes.join(" "));
}

/** Sends the tree, without its fence, to the webview, since only that knows the theme's colors. */
async function requestImage(context: ActionContext, format: PreviewImageFormat): Promise<void> {
  const preview = await renderForAction(context.session);
  const { first, count } = preview.lineIndex.getContentRange(preview.target.options);
  const { columnCount } = preview.lineIndex.counts;
  if (count === 0) throw new UserError("image-of-empty-tree");
  if (count > MAX_IMAGE_LINE_COUNT) {
    const lineCount = formatCount(count, "line");
    throw new UserError("image-too-tall", { lineCount, limit: MAX_IMAGE_LINE_COUNT });
  }
  if (columnCount > MAX_IMAGE_LINE_LENGTH) {
    const length = formatCount(columnCount, "character");
    throw new UserError("image-too-wide", { length, limit: MAX_IMAGE_LINE_LENGTH });
  }
  context.postMessage("exportImage", {
    format,
    lines: await getStyledLines(preview, first, count),
  });
}

export async function saveImage(
  root: vscode.Uri,
  format: PreviewImageFormat,
  bytes: Uint8Array,
): Promise<void> {
  if (bytes.length === 0) throw new UserError("image-render-failed");
  const directory = findInWorkspace(root)?.directory ?? root;
  const uri = await vscode.window.showSaveDialog({
    title: `Save as ${format.toUpperCase()}`,
    defaultUri: joinUri(directory, `${getUriName(root)}-tree.${format}`),
    filters: { Image: [format] },
  });
  if (uri === undefined) return;
  await vscode.workspace.fs.writeFile(uri, bytes);
  showStatus(`$(check) Saved ${escapeLabel(getUriName(uri))}`);
}
