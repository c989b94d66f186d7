import type { Entry, Link } from "../../base/entry";
import { createCodeWrapper, getModeKeys, isOrphan, KIND_KEYS, MODE_KEYS } from "../theme";
import { splitDefinitions, type ColorDefinition, type Theme } from "../theme";
import { defineExtensions } from "./lsTheme";
import { SuffixTable } from "./suffixTable";

/** The value of `ln` that colors a link like its target. */
const AS_TARGET = /^target$/i;

const withUpperCase = (names: string): string => `${names} ${names.toUpperCase()}`;

/** Returns the colors that `tree` uses if no environment variable defines any. */
function getFallbackDefinitions(): ColorDefinition[] {
  const kinds = "no=00 fi=00 di=01;34 ln=01;36 pi=40;33 so=01;35 bd=40;33;01 cd=40;33;01";
  const media = "asf avi bmp flac gif jpg jpeg m2v mov mp3 mpeg mpg ogg rm tga tif wav wmv";
  return [
    ...splitDefinitions(`${kinds} or=40;31;01 ex=01;32`),
    ...defineExtensions("01;32", withUpperCase("bat btm cmd com dll exe")),
    ...defineExtensions(
      "01;31",
      "arj bz2 deb gz lzh rpm tar taz tb2 tbz2 tbz tgz tz2 z Z zip ZIP zoo",
    ),
    ...defineExtensions("01;35", `${withUpperCase(media)} m2a M2a ppm xbm xpm`),
  ];
}

/** `tree` supports no escapes, and skips empty fields. */
function parseTreeColors(variable: string): ColorDefinition[] {
  return variable
    .split(":")
    .map((entry) => entry.split("=").filter(Boolean))
    .filter((words) => words.length > 1)
    .map(([key, value]) => [key, value]);
}

/** Parses `variable` and selects colors as `tree` 2.1 does: case-sensitively and without defaults. */
export function createTreeTheme(variable: string): Theme {
  const definitions = variable === "" ? getFallbackDefinitions() : parseTreeColors(variable);
  const codes = new Map<string, string>();
  const suffixes = new SuffixTable();
  for (const [key, code] of definitions) if (!suffixes.define(key, code)) codes.set(key, code);
  const asTarget = definitions.some(([key, value]) => key === "ln" && AS_TARGET.test(value));
  if (AS_TARGET.test(codes.get("ln") ?? "")) codes.set("ln", "01;36");

  const chooseCode = (name: string, { kind, stats }: Entry | Link): string | undefined => {
    const keys = getModeKeys(kind, stats);
    const modeKey = keys.find((key) => codes.has(key) && (key !== "st" || keys[0] === key));
    if (modeKey !== undefined) return codes.get(modeKey);
    if (kind === "file") return suffixes.findCode(name) ?? codes.get("fi");
    return codes.get(KIND_KEYS[kind ?? "unknown"] ?? "no");
  };
  return {
    getCode(entry, part) {
      const { link, name } = entry;
      const orphanCode = isOrphan(entry) ? codes.get(part === "name" ? "or" : "mi") : undefined;
      if (link && part === "target") return orphanCode ?? chooseCode(link.target ?? "", link);
      return orphanCode ?? chooseCode(name, link && asTarget ? link : entry);
    },
    // `tree` ignores the target of a root that is a link.
    getRootCode: (entry) => chooseCode(entry.name, entry),
    wrap: createCodeWrapper(codes),
    needsStats: MODE_KEYS.some((key) => codes.has(key)),
  };
}
