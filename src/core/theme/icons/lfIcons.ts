import { measureDisplayWidth } from "../../base/displayWidth";
import { quoteForMessage } from "../files/definitions";
import { iterateLfLines, LfTable } from "../lookup/lfTheme";
import { isColorCode } from "../textStyle";
import { MODE_KEYS, splitDefinitions, type ReportThemeError } from "../theme";
import {
  getLfConfigPaths,
  readThemeFiles,
  withErrorReport,
  type ThemeSources,
} from "../themeSources";
import type { Icon, IconProvider } from "./builtinIcons";

const DEFAULTS = "ln=l or=l tw=t ow=d st=t di=d pi=p so=s bd=b cd=c su=u sg=g ex=x fi=-";
const MAX_ICON_LENGTH = 16;
const CONTROL_CHARACTER = /[\p{Cc}\u2028\u2029]/u;

/** Loads lf's icons: its defaults, then `LF_ICONS`, then its `icons` files. */
export async function loadLfIcons(sources: ThemeSources): Promise<IconProvider> {
  const table = new LfTable<Icon>(sources.home);
  for (const [key, glyph] of splitDefinitions(DEFAULTS)) table.set(key, { glyph });
  withErrorReport("LF_ICONS", sources, (report) => {
    for (const entry of sources.env.LF_ICONS?.split(":") ?? []) {
      const words = entry.trimStart().split("=");
      if (words.length === 2) defineIcon(table, words, report);
      else if (entry.trim() !== "") report(`${quoteForMessage(entry)} is not of the form key=icon`);
    }
  });
  for await (const { path, text } of readThemeFiles(getLfConfigPaths("icons", sources), sources)) {
    withErrorReport(path, sources, (report) => {
      for (const { words, line } of iterateLfLines(text, report))
        defineIcon(table, words, (message) => report(message, line));
    });
  }
  const glyphWidths = table.values.values().map(({ glyph }) => measureDisplayWidth(glyph));
  return {
    getIcon: (entry, path) => table.find(entry, path) ?? { glyph: "" },
    width: glyphWidths.reduce((max, width) => Math.max(max, width), 1),
    needsStats: MODE_KEYS.some((key) => table.values.has(key)),
    needsAbsolutePaths: table.hasPaths,
  };
}

/** `words` is a key, an icon and an optional color code. A key without an icon is deleted. */
function defineIcon(
  table: LfTable<Icon>,
  words: readonly string[],
  report: ReportThemeError,
): void {
  const [key, glyph, code = ""] = words;
  if (words.length === 1) table.set(key, undefined);
  else if (key === "ln" && glyph === "target") table.followsLinks = true;
  else if (words.length > 3 || !isColorCode(code))
    report(`${quoteForMessage(words.join(" "))} is not a key, an icon and a color code`);
  else if (glyph.length > MAX_ICON_LENGTH)
    report(`the icon is longer than the limit of ${MAX_ICON_LENGTH} characters`);
  else if (CONTROL_CHARACTER.test(glyph))
    report(`${quoteForMessage(glyph)} contains a control character`);
  else table.set(key, { glyph, code: code || undefined });
}
