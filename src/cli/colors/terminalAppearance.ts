import fs from "node:fs";
import path from "node:path";
import type { Entry } from "../../core/base/entry";
import { limits, SizeLimitError, UserError } from "../../core/base/errors";
import type { FileSystem } from "../../core/base/fileSystem";
import { join } from "../../core/base/paths";
import { decodeText } from "../../core/base/text";
import type { Options } from "../../core/options/optionTable";
import { themeType } from "../../core/options/rows/decorationOptions";
import type { Appearance } from "../../core/render/formatter";
import { createAppearance, loadIcons } from "../../core/theme/appearance";
import { loadTheme, loadThemeText } from "../../core/theme/loadTheme";
import { createTreeTheme } from "../../core/theme/lookup/treeTheme";
import type { Theme } from "../../core/theme/theme";
import type { ThemeSources } from "../../core/theme/themeSources";
import { toLocation } from "../../node/location";
import { syncFileSystem, type SyncFileSystem } from "../../node/syncFileSystem";
import { getUserConfigFiles } from "../../node/userConfig";
import { printError } from "../output";

export interface TerminalAppearance extends Appearance {
  /** Wraps `fileSystem` to also collect the stats and absolute paths that colors and icons need. */
  wrapFileSystem(fileSystem: SyncFileSystem): FileSystem;
}

const absolutePaths = new WeakMap<Entry, string>();
const printedWarnings = new Set<string>();
/** The contents of `--colors` files, cached because a pipe can be read only once. */
const themeTexts = new Map<string, string>();

const sources: ThemeSources = {
  env: process.env,
  home: getUserConfigFiles().home,
  fileSystem: syncFileSystem,
  warn(message) {
    if (!printedWarnings.has(message)) message.split("\n").forEach((line) => printError(line));
    printedWarnings.add(message);
  },
};

export async function createTerminalAppearance(
  options: Options,
  isColored: boolean,
  usesTreeRules: boolean,
): Promise<TerminalAppearance> {
  // A `--colors` file is validated even if the output is not colored.
  const theme =
    isColored || options.themeFile ? await selectTheme(options, usesTreeRules) : undefined;
  const appearance = createAppearance(options, {
    theme: isColored ? theme : undefined,
    icons: await loadIcons(options, sources),
    getAbsolutePath: ({ entry }) => absolutePaths.get(entry),
  });
  const { needsStats: stats, needsAbsolutePaths } = appearance;
  const toAbsolutePath = (entryPath: string): string => toLocation(path.resolve(entryPath));
  const wrapFileSystem = (fileSystem: SyncFileSystem): FileSystem => ({
    ...fileSystem,
    readDirectory(entryPath, listOptions) {
      const entries = fileSystem.readDirectory(
        entryPath,
        stats ? { ...listOptions, stats, onlySizes: false } : listOptions,
      );
      if (!needsAbsolutePaths) return entries;
      const directory = toAbsolutePath(entryPath);
      for (const entry of entries) absolutePaths.set(entry, join(directory, entry.name));
      return entries;
    },
    async stat(entryPath) {
      const entry = await fileSystem.stat(entryPath);
      if (entry) absolutePaths.set(entry, toAbsolutePath(entryPath));
      return entry;
    },
  });
  return { ...appearance, wrapFileSystem };
}

async function selectTheme(options: Options, usesTreeRules: boolean): Promise<Theme | undefined> {
  const { theme, themeFile: file, forceColor } = options;
  const { TREE_COLORS, LS_COLORS, CLICOLOR, CLICOLOR_FORCE } = process.env;
  if (usesTreeRules) {
    const variable = TREE_COLORS ?? LS_COLORS ?? "";
    const isColorRequested = forceColor || (CLICOLOR ?? CLICOLOR_FORCE) !== undefined;
    return variable !== "" || isColorRequested ? createTreeTheme(variable) : undefined;
  }
  if (file === "") return loadTheme(theme, sources);
  if (!fs.existsSync(file) && themeType.parse(file)) return loadTheme(file, sources);
  themeTexts.set(file, themeTexts.get(file) ?? readThemeFile(file));
  return loadThemeText(themeTexts.get(file) ?? "", file, sources);
}

/** Reads until EOF instead of by file size, so that `--colors <(dircolors -p)` works. */
function readThemeFile(file: string): string {
  const bytes = Buffer.allocUnsafe(limits.ruleFileBytes + 1);
  let length = 0;
  try {
    const descriptor = fs.openSync(file, "r");
    for (let count = 1; count > 0 && length < bytes.length; length += count)
      count = fs.readSync(descriptor, bytes, length, bytes.length - length, null);
    fs.closeSync(descriptor);
  } catch (error) {
    throw new UserError("read-failed", { file, cause: error });
  }
  if (length === bytes.length) throw new SizeLimitError(file, limits.ruleFileBytes);
  return decodeText(bytes.subarray(0, length));
}
