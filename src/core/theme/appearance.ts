import { measureDisplayWidth } from "../base/displayWidth";
import { ASCII_PUNCTUATION } from "../base/text";
import type { Options } from "../options/optionTable";
import type { Appearance } from "../render/formatter";
import type { Row } from "../render/rows";
import { getStyle } from "../render/styles";
import { createIconProvider, type IconProvider } from "./icons/builtinIcons";
import { loadLfIcons } from "./icons/lfIcons";
import { createCodeWrapper, type Theme } from "./theme";
import type { ThemeSources } from "./themeSources";

const PUNCTUATION = new RegExp(ASCII_PUNCTUATION, "g");

/** Whether the style is plain text. Escape codes would corrupt a machine-readable format. */
export function supportsEscapeCodes({ style }: Options): boolean {
  return getStyle(style).language === "text";
}

/** Returns the built-in icon set that the options select, if any. It is the same on every machine. */
export function getBuiltinIcons({ icons }: Options): IconProvider | undefined {
  return icons === "emoji" || icons === "nerd" ? createIconProvider(icons) : undefined;
}

export async function loadIcons(
  options: Options,
  sources: ThemeSources,
): Promise<IconProvider | undefined> {
  return options.icons === "lf" ? loadLfIcons(sources) : getBuiltinIcons(options);
}

interface ThemeAndIcons {
  theme?: Theme;
  icons?: IconProvider;
  /** Needed for lf's path keys. */
  getAbsolutePath?(row: Row): string | undefined;
}

export function createAppearance(options: Options, providers: ThemeAndIcons): Appearance {
  const { style, forceColor } = options;
  const { icons, getAbsolutePath } = providers;
  const theme = supportsEscapeCodes(options) ? providers.theme : undefined;
  const htmlColors = style === "html" && forceColor;
  const appearance: Appearance = {
    htmlColors,
    needsStats: htmlColors || theme?.needsStats || icons?.needsStats,
    needsAbsolutePaths: theme?.needsAbsolutePaths || icons?.needsAbsolutePaths,
  };
  if (theme) {
    appearance.colorize = (text, row, part) => {
      const { entry, depth } = row;
      if (entry.kind === "elision" || entry.error?.kind === "missing") return text;
      const code =
        depth === 0 && theme.getRootCode
          ? theme.getRootCode(entry)
          : theme.getCode(entry, part, getAbsolutePath?.(row));
      return code === undefined ? text : theme.wrap(text, code);
    };
  }
  if (icons) {
    const wrap = createCodeWrapper();
    appearance.getIcon = (row) => {
      if (row.entry.kind === "elision") return "";
      const { glyph, code } = icons.getIcon(row.entry, getAbsolutePath?.(row));
      const padding = " ".repeat(icons.width - measureDisplayWidth(glyph) + 1);
      if (theme && code) return wrap(glyph, code) + padding;
      // lf's icons may be any character, such as the dash that starts a list.
      return (style === "markdown" ? glyph.replace(PUNCTUATION, "\\$&") : glyph) + padding;
    };
  }
  return appearance;
}
