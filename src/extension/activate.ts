import * as vscode from "vscode";
import type { TerminalVariables } from "../core/theme/files/dircolors";
import type { ColorTheme, ParsedColorTheme } from "./api/themeApi";
import type { ToolInput } from "./chat/treeTool";
import { registerCommands } from "./commands";
import { createTargetCommand, registerCopyCommands } from "./copy/registerCopyCommands";
import { registerDocuments } from "./documents/registerDocuments";
import type { DropOrPaste } from "./drop/offerTree";
import { registerTreeEditing } from "./editTree/registerTreeEditing";
import { getSidebar } from "./extension";
import { host, type Host } from "./host";
import { createLog } from "./log";
import { registerPreview } from "./preview/registerPreview";
import { runAfterDelay } from "./progress";
import { SIDEBAR_SCHEME } from "./sidebar/nodes";
import { onDidOpenTree } from "./workspace/openedTrees";
import { markdownSelector } from "./workspace/textDocuments";

/** The API that `activate` returns to other extensions. */
export interface Api {
  /** Parses a dircolors or lf file, or a value of `LS_COLORS`, `LF_COLORS` or `LSCOLORS`. */
  parseTheme(text: string, terminal?: TerminalVariables): Promise<ParsedColorTheme>;
  /** Loads the theme for a value of `treescribe.theme`. The default is the configured one. */
  loadTheme(choice?: string): Promise<ColorTheme>;
}

/** Long enough for the window to start, and too short for the user to open the Explorer's menu. */
const MENU_CONTEXT_DELAY_MS = 1500;

/** Registers all features. The code of each is loaded on first use. */
export function activateExtension(environment: Host): Api {
  Object.assign(host, environment);
  getSidebar();
  const { subscriptions } = host.context;
  const registerMenuContext = async (): Promise<number> =>
    subscriptions.push((await import("./hide/explorerMenuContext")).registerExplorerMenuContext());
  subscriptions.push(
    createLog(),
    registerCopyCommands(),
    runAfterDelay(MENU_CONTEXT_DELAY_MS, registerMenuContext),
    registerTreeEditing(),
    registerColors(),
    registerPreview(),
    registerDocuments(),
    registerDrop(),
    registerCommands({
      copyWith: createTargetCommand(async () => (await import("./picker/picker")).copyWith),
      copyChanges: async (...args) => (await import("./changes/copyChanges")).copyChanges(args),
      convert: async (...args) =>
        (await import("./convert/convertToTree")).convertToTree(args, false),
      convertWith: async (...args) =>
        (await import("./convert/convertToTree")).convertToTree(args, true),
      create: async (...args) => (await import("./create/createFromTree")).createFromTree(args),
      why: async (...args) => (await import("./hide/explainHidden")).explainHidden(args),
      hide: async (...args) => (await import("./hide/hideFromTrees")).hideFromTrees(args),
      undoHide: async () => (await import("./hide/hideFromTrees")).undoHide(),
      undoCreate: async () => (await import("./create/createFromTree")).undoCreate(),
      insertOverview: async () => (await import("./overview/insertOverview")).insertOverview(),
    }),
    vscode.lm.registerTool<ToolInput>("treescribe_tree", {
      prepareInvocation: () => ({ invocationMessage: "Reading the directory tree" }),
      invoke: async (call, token) => (await import("./chat/treeTool")).invokeTool(call, token),
    }),
  );
  return {
    parseTheme: async (text, terminal) =>
      (await import("./api/themeApi")).parseApiTheme(text, terminal),
    loadTheme: async (choice) => (await import("./api/themeApi")).loadApiTheme(choice),
  };
}

/** Colors the names in opened trees and in the sidebar. */
function registerColors(): vscode.Disposable {
  const decorationsChanged = new vscode.EventEmitter<undefined>();
  return vscode.Disposable.from(
    onDidOpenTree(async () => (await import("./colors/decorations")).decorateVisibleEditors()),
    decorationsChanged,
    vscode.window.onDidChangeActiveColorTheme(() => decorationsChanged.fire(undefined)),
    vscode.window.registerFileDecorationProvider({
      onDidChangeFileDecorations: decorationsChanged.event,
      provideFileDecoration: (uri) =>
        uri.scheme === SIDEBAR_SCHEME
          ? import("./colors/decorations").then(({ getSidebarDecoration }) =>
              getSidebarDecoration(uri),
            )
          : undefined,
    }),
  );
}

/** Offers to insert the tree of a directory that is dropped or pasted into Markdown. */
function registerDrop(): vscode.Disposable {
  const kind = vscode.DocumentDropOrPasteEditKind.Empty.append("treescribe", "tree");
  const provideEdits = async (transfer: DropOrPaste): Promise<vscode.DocumentPasteEdit[]> =>
    (await import("./drop/offerTree")).createTreeEdits(transfer, kind);
  return vscode.Disposable.from(
    vscode.languages.registerDocumentDropEditProvider(
      markdownSelector,
      {
        provideDocumentDropEdits: (document, position, data, token) =>
          provideEdits({ document, range: new vscode.Range(position, position), data, token }),
      },
      { providedDropEditKinds: [kind], dropMimeTypes: ["text/uri-list"] },
    ),
    vscode.languages.registerDocumentPasteEditProvider(
      markdownSelector,
      {
        provideDocumentPasteEdits: (document, [range], data, _, token) =>
          provideEdits({ document, range, data, token }),
      },
      { providedPasteEditKinds: [kind], pasteMimeTypes: ["text/uri-list", "text/plain"] },
    ),
  );
}
