export type Rgb = readonly [red: number, green: number, blue: number];

/** An index into the terminal's 256 colors, or a 24-bit color. */
export type Color = number | Rgb;

/** The decoded form of a color code. It is JSON-serializable. */
export interface TextStyle {
  foreground?: Color;
  background?: Color;
  bold?: boolean;
  dim?: boolean;
  italic?: boolean;
  underline?: boolean;
  blink?: boolean;
  inverse?: boolean;
  hidden?: boolean;
  strike?: boolean;
}

type Attribute = Exclude<keyof TextStyle, "foreground" | "background">;

const ATTRIBUTE_BY_CODE: Partial<Record<number, Attribute>> = {
  1: "bold",
  2: "dim",
  3: "italic",
  4: "underline",
  5: "blink",
  6: "blink",
  7: "inverse",
  8: "hidden",
  9: "strike",
  21: "underline",
};

const RESETS_BY_CODE: Partial<Record<number, (keyof TextStyle)[]>> = {
  22: ["bold", "dim"],
  23: ["italic"],
  24: ["underline"],
  25: ["blink"],
  27: ["inverse"],
  28: ["hidden"],
  29: ["strike"],
  39: ["foreground"],
  49: ["background"],
};
const COLOR_CODE = /^[\d;:]*$/;
/** The terminal's 16 colors, for the text or its background. */
const BASIC_COLOR = /^([349]|10)[0-7]$/;

/** Whether `code` consists only of ISO 6429 SGR parameters, such as `01;34`. */
export function isColorCode(code: string): boolean {
  return COLOR_CODE.test(code);
}

/** Parses a code such as `01;38;5;208`. Returns undefined if it is invalid or sets no style. */
export function parseColorCode(code: string): TextStyle | undefined {
  if (!isColorCode(code)) return undefined;
  let style: TextStyle = {};
  const parts = code.split(";");
  for (let index = 0; index < parts.length; index++) {
    const [number, ...subparameters] = parts[index].split(":").map(Number);
    const attribute = ATTRIBUTE_BY_CODE[number];
    if (number === 0) style = {};
    else if (number === 4 && subparameters[0] === 0) delete style.underline;
    else if (attribute) style[attribute] = true;
    else if (number === 38 || number === 48 || number === 58) {
      const count = subparameters.length > 0 ? 0 : Number(parts[index + 1]) === 2 ? 4 : 2;
      const color = parseExtendedColor([
        ...subparameters,
        ...parts.slice(index + 1, index + 1 + count).map(Number),
      ]);
      index += count;
      // 58 sets only the underline color.
      if (color !== undefined && number !== 58)
        style[number === 38 ? "foreground" : "background"] = color;
    } else if (BASIC_COLOR.test(String(number))) {
      const isForeground = number < 40 || (number >= 90 && number < 100);
      style[isForeground ? "foreground" : "background"] = (number % 10) + (number >= 90 ? 8 : 0);
    } else for (const name of RESETS_BY_CODE[number] ?? []) delete style[name];
  }
  return Object.keys(style).length > 0 ? style : undefined;
}

function parseExtendedColor([mode, ...values]: number[]): Color | undefined {
  if (values.some((value) => value > 255)) return undefined;
  if (mode === 5) return values[0];
  // In the colon form, a color space id may precede the components.
  const [red, green, blue] = values.slice(-3);
  return mode === 2 && values.length >= 3 ? [red, green, blue] : undefined;
}
