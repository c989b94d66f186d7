import * as vscode from "vscode";
import { getErrorMessage } from "../../core/base/errors";
import { Scheduler } from "../../core/base/scheduler";
import { readOptions } from "../../core/options/readSettings";
import { loadTokenCounter, splitAtTokenBoundaries } from "../../core/summarize/budget/tokens";
import { showError } from "../commands";
import { host } from "../host";
import { createErrorLogger, logError } from "../log";
import { getUriName } from "../workspace/uris";
import { runPreviewAction, saveImage, type ActionContext } from "./actions";
import { NO_ADJUSTMENTS, type Adjustments, type Comments } from "./adjustments";
import { loadStoredComments, storeComments } from "./commentStore";
import { parseWebviewMessage, type CursorAnchor } from "./messages";
import { RenderQueue } from "./renderQueue";
import { applyRenamesToPreview, serializeState } from "./savedState";
import { getStyledLines, PreviewSession, type PreviewState, type RenderedPreview } from "./session";

/** Connects the webview to a session. The text stays here, and the webview requests visible lines. */
export class PreviewPanel implements ActionContext {
  session: PreviewSession;
  editor = vscode.window.activeTextEditor;
  private preview: RenderedPreview | undefined;
  private storedComments: Comments = [];
  private readonly adjustmentsByTarget = new Map<string, Adjustments>();
  private readonly renderQueue = new RenderQueue((signal) => this.render(signal));
  private renderId = 0;
  private isClosed = false;
  private hasDeferredUpdate = false;

  constructor(
    readonly view: vscode.WebviewPanel,
    state: PreviewState,
  ) {
    this.session = this.createSession(state);
    view.iconPath = vscode.Uri.joinPath(host.context.extensionUri, "media", "icon.png");
    const listeners = [
      view.webview.onDidReceiveMessage((data) =>
        this.handleMessage(data).catch((error) => (this.isClosed ? undefined : showError(error))),
      ),
      view.onDidChangeViewState(() => this.hasDeferredUpdate && this.update()),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        // The Output view is an editor too, but has no column.
        if (editor?.viewColumn !== undefined) this.editor = editor;
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.update()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (["treescribe", "files.exclude"].some((name) => event.affectsConfiguration(name)))
          this.update();
      }),
    ];
    view.onDidDispose(() => {
      this.isClosed = true;
      vscode.Disposable.from(...listeners, this.renderQueue, this.session).dispose();
    });
    loadWebviewHtml(view.webview);
  }

  /** Switches to `target`. A target that was displayed before gets its adjustments back. */
  show({ target, adjustments }: PreviewState): void {
    const [oldKey, newKey] = [this.session.target, target].map((target) =>
      JSON.stringify(serializeState({ target, adjustments: NO_ADJUSTMENTS })),
    );
    if (oldKey !== newKey) {
      this.adjustmentsByTarget.set(oldKey, this.session.adjustments);
      this.session.dispose();
      const restored = this.adjustmentsByTarget.get(newKey) ?? adjustments;
      this.session = this.createSession({ target, adjustments: restored });
    }
    this.session.setOptions(adjustments.options);
    this.update();
    this.view.reveal();
  }

  /** If any path changed, this discards the undo history, whose steps contain the old paths. */
  followRenames(renames: vscode.FileRenameEvent["files"], haveCommentsMoved: boolean): void {
    const renamed = applyRenamesToPreview(this.session, renames);
    const [before, after] = [this.session, renamed].map(serializeState);
    if (JSON.stringify(before) === JSON.stringify(after) && !haveCommentsMoved) return;
    this.session.dispose();
    this.session = this.createSession(renamed);
    this.update();
  }

  readonly postMessage: ActionContext["postMessage"] = (type, payload) => {
    if (!this.isClosed) void this.view.webview.postMessage({ type, payload });
  };

  update(): void {
    const { session } = this;
    const { target, adjustments } = session;
    if (adjustments.comments !== this.storedComments)
      storeComments(target.uri, (this.storedComments = adjustments.comments)).catch(showError);
    if (this.deferIfHidden()) return;
    this.postMessage("saved", { saved: serializeState(session), root: target.uri.toString() });
    try {
      this.postMessage("controls", session.getControlState());
    } catch (error) {
      this.publishError(error);
    }
    this.renderQueue.restart();
  }

  private createSession({ target, adjustments }: PreviewState): PreviewSession {
    this.view.title = `Preview ${getUriName(target.uri)}`;
    const comments = (this.storedComments = loadStoredComments(target.uri));
    return new PreviewSession({ target, adjustments: { ...adjustments, comments } }, () => {
      if (!this.deferIfHidden()) this.renderQueue.schedule();
    });
  }

  /** Returns true if the panel is hidden. It then updates when it becomes visible. */
  private deferIfHidden(): boolean {
    return (this.hasDeferredUpdate = this.isClosed || !this.view.visible);
  }

  private async render(signal: AbortSignal): Promise<void> {
    const scheduler = new Scheduler(signal);
    try {
      const preview = await this.session.render(scheduler);
      if (signal.aborted) return;
      this.preview = preview;
      const { result, lineIndex, command, notes, appliedAdjustments } = preview;
      const excludedCount = appliedAdjustments.leftOut.length;
      const renderId = ++this.renderId;
      this.postMessage("rendered", {
        ...lineIndex.counts,
        command,
        notes,
        excludedCount,
        renderId,
      });
      this.publishTokenCount(result.text, scheduler).catch(createErrorLogger("Counting tokens"));
    } catch (error) {
      if (!signal.aborted) this.publishError(error);
    }
  }

  /** Runs after the render is published, because a large tree takes seconds to tokenize. */
  private async publishTokenCount(text: string, scheduler: Scheduler): Promise<void> {
    const countTokens = await loadTokenCounter();
    let tokenCount = 0;
    for (const line of splitAtTokenBoundaries(text)) {
      if (scheduler.shouldYield()) await scheduler.yield();
      tokenCount += countTokens(line);
    }
    this.postMessage("tokens", tokenCount);
  }

  private publishError(error: unknown): void {
    logError("Rendering the preview", error);
    this.preview = undefined;
    this.postMessage("failed", getErrorMessage(error));
  }

  private async handleMessage(data: unknown): Promise<void> {
    const message = parseWebviewMessage(data);
    const { session } = this;
    if (message.type === "lines")
      return this.sendLines(message.first, message.count, message.cursor);
    if (message.type === "action") return runPreviewAction(this, message.action);
    if (message.type === "image")
      return saveImage(session.target.uri, message.format, message.bytes);
    try {
      if (message.type === "set") {
        const editId = message.isTyped ? Object.keys(message.options).join() : undefined;
        session.setOptions(readOptions(message.options), editId);
      } else if (message.type === "comment") {
        const { path, text, editId } = message;
        session.history.setComment(path, text, editId, session.options.describe);
      } else if (message.type === "mark")
        session.history.setMark(message.mark, message.path, message.isOn);
      else if (message.type === "preset") session.selectPreset(message.name);
      else if (message.type === "cancelEdit") session.history.cancelEdit(message.editId);
    } finally {
      // This answers "ready" too. After a rejected change, it resets the control to its value.
      this.update();
    }
  }

  private async sendLines(first: number, count: number, anchor?: CursorAnchor): Promise<void> {
    const { preview, renderId } = this;
    if (preview === undefined) return;
    const lines = await getStyledLines(preview, first, count);
    const cursor = anchor && { path: anchor.path, line: preview.lineIndex.findCursorLine(anchor) };
    this.postMessage("lines", { renderId, first, lines, cursor });
  }
}

/** The HTML contains no user data, which reaches the webview only in messages. */
function loadWebviewHtml(webview: vscode.Webview): void {
  const directory = vscode.Uri.joinPath(host.context.extensionUri, "dist", "webview");
  const getUrl = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(directory, name)).toString();
  const nonce = crypto.getRandomValues(new BigUint64Array(2)).join("");
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource}`,
    `font-src ${webview.cspSource}`,
    // PNG export loads the SVG as an image.
    "img-src blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [directory] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Tree preview</title>
    <link rel="stylesheet" href="${getUrl("codicon.css")}" id="vscode-codicon-stylesheet">
    <link rel="stylesheet" href="${getUrl("page.css")}">
  </head>
  <body>
    <script nonce="${nonce}" src="${getUrl("main.js")}"></script>
  </body>
</html>`;
}
