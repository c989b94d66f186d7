import type { Color, Rgb } from "./textStyle";

/** `highContrast` is the dark high-contrast theme. */
export type ThemeKind = "light" | "dark" | "highContrast" | "highContrastLight";

const HUES = ["Black", "Red", "Green", "Yellow", "Blue", "Magenta", "Cyan", "White"];

/** VS Code's defaults: the editor's background, its text, and the terminal's 16 colors. */
const DEFAULTS: Record<ThemeKind, { background: string; text: string; ansi: string }> = {
  light: {
    background: "ffffff",
    text: "3b3b3b",
    ansi: "000000 cd3131 107c10 949800 0451a5 bc05bc 0598bc 555555 666666 cd3131 14ce14 b5ba00 0451a5 bc05bc 0598bc a5a5a5",
  },
  dark: {
    background: "1f1f1f",
    text: "cccccc",
    ansi: "000000 cd3131 0dbc79 e5e510 2472c8 bc3fbc 11a8cd e5e5e5 666666 f14c4c 23d18b f5f543 3b8eea d670d6 29b8db e5e5e5",
  },
  highContrast: {
    background: "000000",
    text: "ffffff",
    ansi: "000000 cd0000 00cd00 cdcd00 0000ee cd00cd 00cdcd e5e5e5 7f7f7f ff0000 00ff00 ffff00 5c5cff ff00ff 00ffff ffffff",
  },
  highContrastLight: {
    background: "ffffff",
    text: "292929",
    ansi: "292929 cd3131 136c13 949800 0451a5 bc05bc 0598bc 555555 666666 cd3131 00bc00 b5ba00 0451a5 bc05bc 0598bc a5a5a5",
  },
};

export const getEditorBackground = (themeKind: ThemeKind): Rgb =>
  fromHex(DEFAULTS[themeKind].background);
export const getEditorForeground = (themeKind: ThemeKind): Rgb => fromHex(DEFAULTS[themeKind].text);

/** Returns the VS Code theme color id of ANSI color `index`, from 0 to 15. */
export function getAnsiColorId(index: number): string {
  return `terminal.ansi${index >= 8 ? "Bright" : ""}${HUES[index % 8]}`;
}

/** Indexes from 16 are xterm's 6 × 6 × 6 color cube, followed by its 24 grays. */
export function toRgb(color: Color, themeKind: ThemeKind): Rgb {
  if (typeof color !== "number") return color;
  if (color < 16) return fromHex(DEFAULTS[themeKind].ansi.slice(color * 7));
  const gray = 8 + (color - 232) * 10;
  if (color >= 232) return [gray, gray, gray];
  const getLevel = (divisor: number): number => {
    const step = Math.floor((color - 16) / divisor) % 6;
    return step === 0 ? 0 : 55 + step * 40;
  };
  return [getLevel(36), getLevel(6), getLevel(1)];
}

function fromHex(hex: string): Rgb {
  const value = parseInt(hex.slice(0, 6), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

export function toHexColor(rgb: Rgb): string {
  return `#${rgb.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
}

export function interpolateColor(from: Rgb, to: Rgb, fraction: number): Rgb {
  const interpolate = (index: number): number =>
    Math.round(from[index] + (to[index] - from[index]) * fraction);
  return [interpolate(0), interpolate(1), interpolate(2)];
}

/** Returns the WCAG contrast ratio, from 1 to 21. */
export function getContrastRatio(a: Rgb, b: Rgb): number {
  const [first, second] = [getLuminance(a) + 0.05, getLuminance(b) + 0.05];
  return Math.max(first / second, second / first);
}

function getLuminance(rgb: Rgb): number {
  const [red, green, blue] = rgb.map((part) =>
    part <= 10 ? part / 255 / 12.92 : ((part / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
