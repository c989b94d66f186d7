import type { Options } from "../options/optionTable";

const PADDING = Array.from({ length: 11 }, (_, digits) => " ".repeat(11 - digits));

/** Formats a size in bytes as `tree` does, padded to the width of its column. */
export function formatSize(size: number | undefined, units: Options["sizeUnits"]): string {
  if (units === "bytes") {
    const digits = `${size ?? "?"}`;
    return (PADDING[digits.length] ?? "") + digits;
  }
  const base = units === "si" ? 1000 : 1024;
  if (size === undefined || size < base) return String(size ?? "?").padStart(4);
  let unit = 0;
  for (; size >= base * base; unit++) size = Math.floor(size / base);
  const value = Math.fround(size / base);
  const tenths = roundHalfToEven(value * 10);
  const digits = tenths < 100 ? (tenths / 10).toFixed(1) : String(roundHalfToEven(value));
  return digits.padStart(3) + (units === "si" ? "kMGTPE" : "KMGTPE")[unit];
}

/** Rounds as printf does. */
function roundHalfToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 === 1 ? rounded - 1 : rounded;
}
