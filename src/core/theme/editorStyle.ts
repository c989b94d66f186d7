import {
  getAnsiColorId,
  getContrastRatio,
  getEditorBackground,
  getEditorForeground,
  interpolateColor,
  toHexColor,
  toRgb,
  type ThemeKind,
} from "./palette";
import type { Color, Rgb, TextStyle } from "./textStyle";

/** Pairs of an end angle and an ANSI color index. Few hues look cyan, so its range is narrow. */
const HUE_RANGES = [
  [25, 1],
  [75, 3],
  [160, 2],
  [197, 6],
  [255, 4],
  [335, 5],
  [360, 1],
];
const GRAY = 8;

export interface EditorColor {
  /** A theme color id such as `terminal.ansiRed`, for use where the editor's theme is available. */
  name?: string;
  /** `#rrggbb`. If `name` is set, this is its default value. */
  hex: string;
}

/** Without `color`, the text has the editor's foreground color. */
interface EditorStyle {
  color?: EditorColor;
  background?: EditorColor;
  bold: boolean;
  italic: boolean;
  /** A value of CSS's `text-decoration`. */
  decoration?: string;
}

const BLACK: Rgb = [0, 0, 0];
const WHITE: Rgb = [255, 255, 255];

/** WCAG levels. Named theme colors may be one level lower, so that more of them can be used. */
const MIN_CONTRAST = { normal: { named: 3, computed: 4.5 }, high: { named: 4.5, computed: 7 } };

/** Converts a terminal style to colors that have enough contrast in a theme of `themeKind`. */
export function toEditorStyle(style: TextStyle, themeKind: ThemeKind): EditorStyle {
  const editorText = getEditorForeground(themeKind);
  const editorBackground = getEditorBackground(themeKind);
  const minContrast = MIN_CONTRAST[themeKind.startsWith("highContrast") ? "high" : "normal"];
  const [foregroundColor, backgroundColor] = style.inverse
    ? [style.background ?? editorBackground, style.foreground ?? editorText]
    : [style.foreground, style.background];
  const backdrop =
    backgroundColor === undefined ? editorBackground : toRgb(backgroundColor, themeKind);
  const isReadable = (color: Color, ratio: number): boolean =>
    getContrastRatio(toRgb(color, themeKind), backdrop) >= ratio;
  const toEditorColor = (color: Color): EditorColor => {
    const hex = toHexColor(toRgb(color, themeKind));
    return typeof color === "number" && color < 16 ? { name: getAnsiColorId(color), hex } : { hex };
  };

  let color: Color | undefined;
  if (typeof foregroundColor === "number" && foregroundColor < 16 && !style.dim) {
    // Terminals render bold text in the bright variant.
    const preferred = style.bold ? foregroundColor | 8 : foregroundColor;
    color = [preferred, preferred ^ 8].find((index) => isReadable(index, minContrast.named));
  }
  const isPlain =
    foregroundColor === undefined && !style.dim && isReadable(editorText, minContrast.computed);
  if (color === undefined && !isPlain) {
    const baseColor = toRgb(foregroundColor ?? editorText, themeKind);
    color = ensureContrast(
      style.dim ? interpolateColor(baseColor, backdrop, 0.4) : baseColor,
      backdrop,
      minContrast.computed,
    );
  }
  const decorations = [style.underline && "underline", style.strike && "line-through"];
  return {
    color: color === undefined ? undefined : toEditorColor(color),
    background: backgroundColor === undefined ? undefined : toEditorColor(backgroundColor),
    bold: style.bold === true,
    italic: style.italic === true,
    decoration: decorations.filter(Boolean).join(" ") || undefined,
  };
}

/** Moves `color` towards black or white until its contrast with `backdrop` reaches `ratio`. */
function ensureContrast(color: Rgb, backdrop: Rgb, ratio: number): Rgb {
  const extreme =
    getContrastRatio(BLACK, backdrop) > getContrastRatio(WHITE, backdrop) ? BLACK : WHITE;
  for (let step = 0; step < 50; step++) {
    const adjusted = interpolateColor(color, extreme, step / 50);
    if (getContrastRatio(adjusted, backdrop) >= ratio) return adjusted;
  }
  return extreme;
}

/** For a webview, where theme colors are CSS variables. */
export function toCssColor({ name, hex }: EditorColor): string {
  return name === undefined ? hex : `var(--vscode-${name.replace(".", "-")}, ${hex})`;
}

/**
 * Returns the index of the nearest basic ANSI color or GRAY, for UI that accepts only a theme color.
 * Returns undefined if the default text color is nearest.
 */
export function findNearestHue({ foreground, background, dim }: TextStyle): number | undefined {
  const [foregroundColor, backgroundColor] = [foreground, background].map(getHue);
  // If the text has no hue, as in white on red, the background's hue is used.
  if (foregroundColor !== undefined && foregroundColor !== GRAY) return foregroundColor;
  return backgroundColor ?? foregroundColor ?? (dim ? GRAY : undefined);
}

function getHue(color: Color | undefined): number | undefined {
  if (color === undefined || color === 0 || color === 7 || color === 15) return undefined;
  if (typeof color === "number" && color < 16) return color % 8 || GRAY;
  const [red, green, blue] = toRgb(color, "dark");
  const [max, min] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  if (max - min < 32) return max > 64 && max < 176 ? GRAY : undefined;
  const angle = Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue);
  const degrees = ((angle * 180) / Math.PI + 360) % 360;
  return HUE_RANGES.find(([end]) => degrees < end)?.[1];
}

/** Returns the theme color id of the normal or bright variant of `hue`, whichever has more contrast. */
export function getHueColorId(hue: number, themeKind: ThemeKind): string {
  if (hue === GRAY) return "descriptionForeground";
  const [normal, bright] = [hue, hue + 8].map((index) =>
    getContrastRatio(toRgb(index, themeKind), getEditorBackground(themeKind)),
  );
  return getAnsiColorId(bright > normal ? hue + 8 : hue);
}
