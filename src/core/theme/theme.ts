import type { Entry, EntryKind, Stats } from "../base/entry";
import { getBasename } from "../base/paths";

/** A key and its value, such as `di` and `01;34`. `line` is one-based, and absent for a variable. */
export type ColorDefinition = readonly [key: string, value: string, line?: number];

/** Receives the reason why a line or an entry of a variable is skipped. */
export type ReportThemeError = (message: string, line?: number) => void;

/** An entry's name, or the target shown after a link. */
export type NamePart = "name" | "target";

export interface Theme {
  /** Returns a code such as `01;34`. Without stats, only the name and kind are used. */
  getCode(entry: Entry, part: NamePart, absolutePath?: string): string | undefined;
  /** Replaces `getCode` for the root. */
  getRootCode?(entry: Entry): string | undefined;
  /** Wraps `text` in the escape sequences for `code`. */
  wrap(text: string, code: string): string;
  /** Whether any rule depends on the file mode. */
  needsStats: boolean;
  /** Whether any rule matches an absolute path. */
  needsAbsolutePaths?: boolean;
}

/** Parses space-separated definitions such as `di=01;34 ln=01;36`. */
export function splitDefinitions(text: string): ColorDefinition[] {
  return text.split(/\s+/).map((pair) => pair.split("=") as [string, string]);
}

const MODE = { setuid: 0o4000, setgid: 0o2000, sticky: 0o1000, execute: 0o111, otherWrite: 0o002 };

/** The keys that depend on the file mode. */
export const MODE_KEYS = ["su", "sg", "ex", "tw", "ow", "st"];

export const KIND_KEYS: Partial<Record<EntryKind, string>> = {
  directory: "di",
  link: "ln",
  pipe: "pi",
  socket: "so",
  block: "bd",
  character: "cd",
};

/** Returns the MODE_KEYS that apply to an entry, in order of precedence. */
export function getModeKeys(kind: EntryKind | undefined, stats: Stats | undefined): string[] {
  const mode = stats?.mode ?? 0;
  const hasBits = (bits: number): boolean => (mode & bits) !== 0;
  const keys: string[] = [];
  if (kind === "file") {
    if (hasBits(MODE.setuid)) keys.push("su");
    if (hasBits(MODE.setgid)) keys.push("sg");
    if (hasBits(MODE.execute)) keys.push("ex");
  } else if (kind === "directory") {
    // On Windows every directory has the mode rw-rw-rw- and no owner, so the mode is ignored.
    if (stats?.uid === undefined && !hasBits(MODE.execute)) return keys;
    if (hasBits(MODE.sticky) && hasBits(MODE.otherWrite)) keys.push("tw");
    if (hasBits(MODE.otherWrite)) keys.push("ow");
    if (hasBits(MODE.sticky)) keys.push("st");
  }
  return keys;
}

/** Whether the entry is a dangling link. */
export function isOrphan({ link }: Entry): boolean {
  return link !== undefined && link.kind === undefined;
}

/** Returns the last segment of the name, which is a path for a root or a condensed directory. */
export function getEntryBasename(entry: Entry): string {
  return getBasename(entry.name.endsWith("/") ? entry.name.slice(0, -1) || "/" : entry.name);
}

/** Returns a function that outputs `lc`, the code, `rc`, the text, and then `ec` or a reset. */
export function createCodeWrapper(codes: ReadonlyMap<string, string> = new Map()): Theme["wrap"] {
  const left = codes.get("lc") ?? "\x1b[";
  const right = codes.get("rc") ?? "m";
  const end = codes.get("ec") ?? left + (codes.get("rs") ?? "0") + right;
  return (text, code) => left + code + right + text + end;
}
