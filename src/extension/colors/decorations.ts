import * as vscode from "vscode";
import { addToGroup } from "../../core/base/collections";
import { themeType } from "../../core/options/rows/decorationOptions";
import { supportsEscapeCodes } from "../../core/theme/appearance";
import { getHueColorId, toEditorStyle, type EditorColor } from "../../core/theme/editorStyle";
import { NameFinder } from "../../core/theme/nameFinder";
import type { TextStyle } from "../../core/theme/textStyle";
import { host } from "../host";
import { createBackgroundScheduler } from "../progress";
import { getActiveThemeKind, loadEditorTheme, type EditorTheme } from "../theme/editorTheme";
import { getOpenedTree, type OpenedTree } from "../workspace/openedTrees";

/** The number of lines to decorate above and below the viewport, so that scrolling is smooth. */
const OVERSCAN_LINES = 300;
const THEME_SETTINGS = ["treescribe.theme", "treescribe.themeFile"];

/** `followsSetting` is false if a preset or a command argument chose the theme. */
const colorings = new WeakMap<
  OpenedTree,
  { finder: Promise<NameFinder>; followsSetting: boolean }
>();
let themes = new WeakMap<OpenedTree, Promise<EditorTheme>>();
/** Keyed by the kind of the color theme and the JSON of the style. */
const decorationTypes = new Map<string, vscode.TextEditorDecorationType>();

host.context.subscriptions.push(
  vscode.window.onDidChangeVisibleTextEditors(decorateVisibleEditors),
  vscode.window.onDidChangeActiveColorTheme(decorateVisibleEditors),
  vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => decorateEditor(textEditor)),
  vscode.workspace.onDidChangeTextDocument(
    ({ document }) => getOpenedTree(document) && decorateVisibleEditors(),
  ),
  vscode.workspace.onDidChangeConfiguration((event) => {
    if (!THEME_SETTINGS.some((name) => event.affectsConfiguration(name))) return;
    themes = new WeakMap();
    void decorateVisibleEditors();
  }),
);

/** Colors the names in documents from "Open as Tree". */
export async function decorateVisibleEditors(): Promise<void> {
  await Promise.all(vscode.window.visibleTextEditors.map(decorateEditor));
}

async function decorateEditor(editor: vscode.TextEditor): Promise<void> {
  const tree = getOpenedTree(editor.document);
  if (tree === undefined) return;
  const { options, uri } = tree.target;
  // Other formats have syntax highlighting, and `-C` puts escape codes in the text.
  if (!supportsEscapeCodes(options) || options.forceColor) return;
  const coloring = colorings.get(tree) ?? {
    finder: NameFinder.create(tree.result, createBackgroundScheduler()),
    followsSetting: options.theme === getThemeSetting(uri),
  };
  colorings.set(tree, coloring);
  const choice = (coloring.followsSetting && getThemeSetting(uri)) || options.theme;
  const loading = themes.get(tree) ?? loadEditorTheme({ ...options, theme: choice }, uri);
  themes.set(tree, loading);
  const [finder, theme] = await Promise.all([coloring.finder, loading]);
  // The setting changed during the load, and a later call may have finished already.
  if (themes.get(tree) !== loading) return;

  const ranges = new Map<vscode.TextEditorDecorationType, vscode.Range[]>();
  for (const line of getLinesNearViewport(editor)) {
    for (const { row, part, start, end } of finder.find(editor.document.lineAt(line).text, line)) {
      const style = theme.getStyle(row, part);
      if (style)
        addToGroup(ranges, getDecorationType(style), new vscode.Range(line, start, line, end));
    }
  }
  for (const type of decorationTypes.values()) editor.setDecorations(type, ranges.get(type) ?? []);
}

function getDecorationType(style: TextStyle): vscode.TextEditorDecorationType {
  const key = getActiveThemeKind() + JSON.stringify(style);
  const type = decorationTypes.get(key) ?? createDecorationType(style);
  decorationTypes.set(key, type);
  return type;
}

function getThemeSetting(scope: vscode.Uri): string | undefined {
  return themeType.validate(vscode.workspace.getConfiguration("treescribe", scope).get("theme"));
}

/** Returns the indices of the lines in or near the viewport, which folding splits into ranges. */
function getLinesNearViewport({ visibleRanges, document }: vscode.TextEditor): Set<number> {
  const lines = new Set<number>();
  for (const { start, end } of visibleRanges) {
    const last = Math.min(end.line + OVERSCAN_LINES, document.lineCount - 1);
    for (let line = Math.max(0, start.line - OVERSCAN_LINES); line <= last; line++) lines.add(line);
  }
  return lines;
}

function createDecorationType(style: TextStyle): vscode.TextEditorDecorationType {
  const themeKind = getActiveThemeKind();
  const { color, background, bold, italic, decoration } = toEditorStyle(style, themeKind);
  const toThemeColor = (value: EditorColor | undefined): vscode.ThemeColor | string | undefined =>
    value?.name === undefined ? value?.hex : new vscode.ThemeColor(value.name);
  return vscode.window.createTextEditorDecorationType({
    color: toThemeColor(color),
    backgroundColor: toThemeColor(background),
    fontWeight: bold ? "bold" : undefined,
    fontStyle: italic ? "italic" : undefined,
    textDecoration: decoration,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}

/** The ANSI color numbers that a sidebar row can have: neither black nor white. */
const HUE = /^[1-68]$/;

/** Returns the decoration of a sidebar row, whose URI has its ANSI color number as the query. */
export function getSidebarDecoration({ query }: vscode.Uri): vscode.FileDecoration | undefined {
  if (!HUE.test(query)) return undefined;
  return { color: new vscode.ThemeColor(getHueColorId(Number(query), getActiveThemeKind())) };
}
