import * as vscode from "vscode";
import { getErrorMessage, UserError } from "../../core/base/errors";
import { isAbsolute, join } from "../../core/base/paths";
import type { Options } from "../../core/options/optionTable";
import { InvalidSettingError } from "../../core/options/readSettings";
import type { Appearance } from "../../core/render/formatter";
import type { Row } from "../../core/render/rows";
import { createAppearance, loadIcons } from "../../core/theme/appearance";
import { loadTheme, loadThemeFile } from "../../core/theme/loadTheme";
import type { ThemeKind } from "../../core/theme/palette";
import { parseColorCode, type TextStyle } from "../../core/theme/textStyle";
import type { NamePart, Theme } from "../../core/theme/theme";
import type { ThemeSources } from "../../core/theme/themeSources";
import { warnOnce } from "../commands";
import { host } from "../host";
import { getEditorSetting } from "../settings/currentSettings";
import { resolveFileSystem } from "../workspace/fileSystems";
import { findInWorkspace, getWorkspaceUris } from "../workspace/uris";

const HOME_PREFIX = /^~(?=\/)/;

/** The variables of VS Code's integrated terminal. They replace those of the parent process. */
export const EDITOR_TERMINAL = { TERM: "xterm-256color", COLORTERM: "truecolor" };

export interface EditorTheme {
  /** Whether the walk must read stats. Without them, styles depend only on name and kind. */
  needsStats: boolean;
  /** Returns undefined for unstyled text, and the same object for equal styles. */
  getStyle(row: Pick<Row, "entry" | "path">, part?: NamePart): TextStyle | undefined;
}

/**
 * Loads the theme that colors trees in the editor. `root` is the scope of the settings and the base
 * of lf's path keys. An unreadable theme shows a warning, and has no styles.
 */
export async function loadEditorTheme(options: Options, root?: vscode.Uri): Promise<EditorTheme> {
  const theme = await loadConfiguredTheme(options.theme, root).catch(
    (error: unknown) => void warnOnce(getErrorMessage(error)),
  );
  const rootPath = root && (await resolveFileSystem(root)).absolutePath;
  const styles = new Map<string, TextStyle | undefined>();
  return {
    needsStats: theme?.needsStats ?? false,
    getStyle({ entry, path }, part = "name") {
      if (entry.kind === "elision") return undefined;
      const absolutePath = theme?.needsAbsolutePaths ? rootPath && join(rootPath, path) : undefined;
      const code = theme?.getCode(entry, part, absolutePath) ?? "";
      if (!styles.has(code)) styles.set(code, parseColorCode(code));
      return styles.get(code);
    },
  };
}

export function getActiveThemeKind(): ThemeKind {
  const { Light, Dark, HighContrast } = vscode.ColorThemeKind;
  const { kind } = vscode.window.activeColorTheme;
  if (kind === Light) return "light";
  return kind === Dark ? "dark" : kind === HighContrast ? "highContrast" : "highContrastLight";
}

export async function getEditorThemeSources(): Promise<ThemeSources> {
  const services = await host.loadNodeServices?.();
  return {
    env: { ...services?.env, ...EDITOR_TERMINAL },
    home: services?.userConfig.home,
    fileSystem: services?.disk,
    warn: warnOnce,
  };
}

/** Loads the theme for a value of the `theme` option. Throws if `themeFile` cannot be read. */
export async function loadConfiguredTheme(
  choice: string,
  scope?: vscode.Uri,
): Promise<Theme | undefined> {
  const sources = await getEditorThemeSources();
  const file = choice === "auto" ? getEditorSetting("themeFile", scope) : "";
  if (file === "") return loadTheme(choice, sources);
  try {
    const uri = resolveThemeFile(file, sources.home, scope);
    const { fileSystem, absolutePath } = await resolveFileSystem(uri);
    return await loadThemeFile(fileSystem, absolutePath, sources);
  } catch (error) {
    throw new InvalidSettingError("themeFile", "invalid-theme-file", { cause: error });
  }
}

function resolveThemeFile(file: string, home?: string, scope?: vscode.Uri): vscode.Uri {
  const path = file.replaceAll("\\", "/").replace(HOME_PREFIX, () => home ?? "~");
  if (isAbsolute(path)) return vscode.Uri.file(path);
  // The file could be a link that leads out of the workspace.
  if (!vscode.workspace.isTrusted) throw new UserError("theme-in-untrusted-workspace", { file });
  const directory = (scope && findInWorkspace(scope)?.directory) ?? getWorkspaceUris().at(0);
  if (directory === undefined) throw new UserError("relative-theme-without-workspace", { file });
  return vscode.Uri.joinPath(directory, path);
}

/** Loads the icons, and the escape codes if `-C` is set. */
export async function loadEditorAppearance(
  options: Options,
  root?: vscode.Uri,
): Promise<Appearance> {
  const theme = options.forceColor ? await loadConfiguredTheme(options.theme, root) : undefined;
  const icons = await loadIcons(options, await getEditorThemeSources());
  const rootPath = root && (await resolveFileSystem(root)).absolutePath;
  return createAppearance(options, {
    theme,
    icons,
    getAbsolutePath: ({ path }) => rootPath && join(rootPath, path),
  });
}
