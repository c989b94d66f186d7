import { UserError } from "../base/errors";
import type { FileSystem } from "../base/fileSystem";
import { isDelimiterKey, validateCodes } from "./files/definitions";
import { parseBsdColors, parseLsColors, parseVariable } from "./files/variables";
import { createLfTheme, parseLfColors } from "./lookup/lfTheme";
import { createBuiltinTheme, createLsTheme, getDircolorsDefaults } from "./lookup/lsTheme";
import { buildTheme, parseTheme } from "./parseTheme";
import type { ColorDefinition, ReportThemeError, Theme } from "./theme";
import {
  getDircolorsPaths,
  getLfConfigPaths,
  readThemeFile,
  readThemeFiles,
  withErrorReport,
  type ThemeSources,
} from "./themeSources";

/** Loads the theme that `choice` names or defines inline. Returns undefined for `none`. */
export async function loadTheme(choice: string, sources: ThemeSources): Promise<Theme | undefined> {
  if (choice === "none") return undefined;
  if (choice === "builtin") return createBuiltinTheme();
  if (choice === "dircolors") return createLsTheme(getDircolorsDefaults());
  if (choice === "lf") return loadLfTheme(sources);
  if (choice === "auto") return (await loadUserTheme(sources)) ?? createBuiltinTheme();
  if (choice === "environment")
    return (await loadUserTheme(sources)) ?? createLsTheme(getDircolorsDefaults());
  // This text can come from a workspace or a document, so escape sequences are not allowed.
  return loadThemeText(choice, "theme", sources, false);
}

/** Loads the theme file at `path`, and throws if it does not exist. */
export async function loadThemeFile(
  fileSystem: FileSystem,
  path: string,
  sources: ThemeSources,
): Promise<Theme> {
  const text = await readThemeFile(fileSystem, path);
  if (text === undefined) throw new UserError("not-a-regular-file", { file: path });
  return loadThemeText(text, path, sources);
}

export function loadThemeText(
  text: string,
  origin: string,
  sources: ThemeSources,
  allowsEscapes = true,
): Theme {
  return withErrorReport(origin, sources, (report) =>
    buildTheme(parseTheme(text, sources.env, report, allowsEscapes), sources.home),
  );
}

/** Loads the first theme that the environment or a dir_colors file defines, if any. */
async function loadUserTheme(sources: ThemeSources): Promise<Theme | undefined> {
  const name = ["TREE_COLORS", "LS_COLORS"].find((name) => sources.env[name]);
  const definitions = name ? readVariable(name, sources, parseLsColors) : [];
  if (name) return buildTheme({ format: "LS_COLORS", definitions });
  if (sources.env.LF_COLORS) return loadLfTheme(sources);
  const bsdColors = readVariable("LSCOLORS", sources, parseBsdColors);
  if (bsdColors.length > 0) return buildTheme({ format: "LSCOLORS", definitions: bsdColors });
  for await (const { path, text } of readThemeFiles(getDircolorsPaths(sources), sources))
    return loadThemeText(text, path, sources);
  return undefined;
}

/** Loads lf's colors: its defaults, then the variables, then its `colors` files. */
async function loadLfTheme(sources: ThemeSources): Promise<Theme> {
  const parseColors = (text: string, report: ReportThemeError): ColorDefinition[] => {
    // lf ignores the delimiter keys.
    const colors = parseVariable(text, report).filter(([key]) => !isDelimiterKey(key));
    return validateCodes(colors, report);
  };
  const lists = [
    sources.env.LSCOLORS?.length === 22 ? readVariable("LSCOLORS", sources, parseBsdColors) : [],
    readVariable("LS_COLORS", sources, parseColors),
    readVariable("LF_COLORS", sources, parseColors),
  ];
  for await (const { path, text } of readThemeFiles(getLfConfigPaths("colors", sources), sources))
    lists.push(withErrorReport(path, sources, (report) => parseLfColors(text, report)));
  return createLfTheme(lists.flat(), sources.home);
}

function readVariable(
  name: string,
  sources: ThemeSources,
  parse: (text: string, report: ReportThemeError) => ColorDefinition[],
): ColorDefinition[] {
  const text = sources.env[name];
  return text ? withErrorReport(name, sources, (report) => parse(text, report)) : [];
}
