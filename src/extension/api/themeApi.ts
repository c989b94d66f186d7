import type { Entry, EntryKind } from "../../core/base/entry";
import { UserError } from "../../core/base/errors";
import { isAbsolute, resolve } from "../../core/base/paths";
import { readSetting } from "../../core/options/readSettings";
import { themeType } from "../../core/options/rows/decorationOptions";
import { escapeUnprintable } from "../../core/render/escape";
import type { TerminalVariables } from "../../core/theme/files/dircolors";
import { toLsColors } from "../../core/theme/files/variables";
import { buildTheme, parseTheme, type ThemeFormat } from "../../core/theme/parseTheme";
import { parseColorCode, type TextStyle } from "../../core/theme/textStyle";
import type { Theme } from "../../core/theme/theme";
import { getConfiguredOptions } from "../settings/currentSettings";
import { EDITOR_TERMINAL, getEditorThemeSources, loadConfiguredTheme } from "../theme/editorTheme";

/** The metadata of an entry. The API does not read the file system. */
interface ColorThemeEntry {
  /** By default `folder` if the name ends in a slash, else `file`. */
  kind?: Exclude<EntryKind, "elision" | "directory"> | "folder";
  /** The permission bits, such as `0o755`. */
  mode?: number;
}

export interface ColorTheme {
  /** Returns the escape code and style for a name or path, or undefined if it has no style. */
  lookup(name: string, metadata?: ColorThemeEntry): { code: string; style: TextStyle } | undefined;
  /** Returns `name` wrapped in the escape codes of its color. */
  paint(name: string, metadata?: ColorThemeEntry): string;
}

export interface ParsedColorTheme extends ColorTheme {
  format: ThemeFormat;
  /** The theme as a value of `LS_COLORS`, or of `LF_COLORS` if it is lf's. */
  variable: string;
  /** The definitions that were skipped. `line` is 1-based. */
  problems: { message: string; line?: number }[];
}

const RESET_CODE = /^0*$/;

export async function parseApiTheme(
  text: unknown,
  terminal: TerminalVariables = EDITOR_TERMINAL,
): Promise<ParsedColorTheme> {
  if (typeof text !== "string") throw new UserError("invalid-parse-theme-argument");
  const problems: ParsedColorTheme["problems"] = [];
  const parsed = parseTheme(text, terminal, (message, line) => problems.push({ message, line }));
  const { home } = await getEditorThemeSources();
  return {
    ...toColorTheme(buildTheme(parsed, home)),
    format: parsed.format,
    variable: toLsColors(parsed.definitions),
    problems,
  };
}

export async function loadApiTheme(
  choice: unknown = getConfiguredOptions(undefined).theme,
): Promise<ColorTheme> {
  return toColorTheme(await loadConfiguredTheme(readSetting("theme", themeType, choice)));
}

function toColorTheme(theme: Theme | undefined): ColorTheme {
  const getCode = (name: string, { kind, mode }: ColorThemeEntry = {}): string | undefined => {
    kind ??= name.endsWith("/") ? "folder" : "file";
    const entry: Entry = { name, kind: kind === "folder" ? "directory" : kind, stats: { mode } };
    return theme?.getCode(entry, "name", isAbsolute(name) ? resolve("", name) : undefined);
  };
  return {
    lookup(name, metadata) {
      const code = getCode(name, metadata) ?? "";
      return RESET_CODE.test(code) ? undefined : { code, style: parseColorCode(code) ?? {} };
    },
    paint(name, metadata) {
      const code = getCode(name, metadata);
      const text = escapeUnprintable(name);
      return theme && code !== undefined ? theme.wrap(text, code) : text;
    },
  };
}
