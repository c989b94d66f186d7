import { isDirectory, isTraversed, type Entry, type EntryKind, type Link } from "../base/entry";
import { join } from "../base/paths";
import { formatCount } from "../base/text";
import { ColumnFormatter } from "./columns";
import { createNameEscaper, escapeUnprintable } from "./escape";
import type { RenderContext } from "./formatter";
import { hasAsciiGlyphs } from "./glyphs";
import type { Row } from "./rows";

/** Matches the output of `formatCountSuffix`. */
export const COUNT_SUFFIX = / \([\d,]+\+? (?:file|folder)s?\)/;

const TYPE_INDICATORS: Partial<Record<EntryKind, string>> = {
  directory: "/",
  link: "@",
  pipe: "|",
  socket: "=",
};

/** Formats the parts of a row that all styles share. */
export class LabelFormatter {
  readonly columns: ColumnFormatter;
  readonly escapeName: (name: string) => string;
  private rootName = "";

  constructor(private readonly context: RenderContext) {
    this.columns = new ColumnFormatter(context);
    this.escapeName = createNameEscaper(context);
  }

  /** Whether the `root` option hides this row. A root with an error is never hidden. */
  isHiddenRoot({ entry, depth }: Row): boolean {
    return depth === 0 && this.context.options.root === false && !entry.error;
  }

  /** Whether list styles omit this root: the `root` option is off, or its name is `.`. */
  isImplicitRoot({ entry }: Row): boolean {
    return this.context.options.root === false || entry.name === ".";
  }

  /** Returns the unescaped name or path. Must be called for a root before its descendants. */
  getRawName({ entry, depth, path }: Row): string {
    const { fullPaths, root } = this.context.options;
    if (depth === 0)
      return (this.rootName = fullPaths ? entry.name.replace(/(?<=[^/])\/+$/, "") : entry.name);
    if (entry.kind === "elision")
      return hasAsciiGlyphs(this.context) ? entry.name.replace("…", "...") : entry.name;
    if (!fullPaths) return entry.name;
    return root === false ? path : join(this.rootName, path);
  }

  /** Returns the icon and the opening parenthesis. */
  formatPrefix(row: Row): string {
    const icon =
      row.entry.kind === "elision" ? "" : (this.context.appearance?.getIcon?.(row) ?? "");
    return this.hasParentheses(row) ? `${icon}(` : icon;
  }

  /** Returns `getRawName(row)`, escaped and colorized. */
  formatName(row: Row): string {
    const name = this.getRawName(row);
    return row.entry.kind === "elision" ? name : this.colorize(this.escapeName(name), row, "name");
  }

  /** Returns the closing parenthesis, type indicator, link target, count and error. */
  formatSuffix(row: Row): string {
    const { entry, depth } = row;
    const { link, error } = entry;
    const { classify, foldersOnly, folderSlash } = this.context.options;
    const showsType = classify && !foldersOnly;
    const showsTarget = link !== undefined && depth > 0;
    let text = "";
    if (folderSlash && isTraversed(entry)) text = "/";
    else if (showsType && !showsTarget) text = getTypeIndicator(entry);
    if (depth === 0 && text === "/" && /[/\\]$/.test(this.rootName)) text = "";
    if (this.hasParentheses(row)) text = `)${text}`;
    if (showsTarget) {
      const target =
        link.target === undefined
          ? "?"
          : this.colorize(this.escapeName(link.target), row, "target");
      text += ` -> ${target}${showsType ? getTypeIndicator(link) : ""}`;
    }
    text += formatCountSuffix(entry);
    return error ? `${text}  [${error.text}]` : text;
  }

  /** Returns everything except the name on one line, for styles that must keep names undecorated. */
  formatAnnotation({ entry, depth }: Row): string {
    const parts = [
      entry.link && depth > 0 && `-> ${entry.link.target ?? "?"}`,
      this.columns.formatAll(entry).trim(),
      formatCountSuffix(entry).trim(),
      entry.error && `[${entry.error.text}]`,
      entry.comment?.replace(/\s+/g, " ").trim(),
    ];
    return escapeUnprintable(parts.filter(Boolean).join(" "));
  }

  private hasParentheses({ entry, depth }: Row): boolean {
    const { parens } = this.context.options;
    return parens && depth > 0 && entry.kind !== "elision" && !isDirectory(entry);
  }

  private colorize(text: string, row: Row, part: "name" | "target"): string {
    return this.context.appearance?.colorize?.(text, row, part) ?? text;
  }
}

/** Returns the character that `ls -F` appends. */
function getTypeIndicator({ kind, stats }: Entry | Link): string {
  if (kind === "file") return (stats?.mode ?? 0) & 0o111 ? "*" : "";
  return TYPE_INDICATORS[kind ?? "unknown"] ?? "";
}

/**
 * Returns ` (30 files)`, ` (30+ files)` if some directories were not listed, ` (3 folders)` for a
 * collapsed directory without files, or "" without counts.
 */
export function formatCountSuffix({ descendantCounts: counts, omittedCounts }: Entry): string {
  if (counts === undefined) return "";
  // A directory that a budget collapsed must not look empty if it contains only directories.
  const noun = counts === omittedCounts && counts.files === 0 ? "folder" : "file";
  const count = noun === "file" ? counts.files : counts.directories;
  if (!counts.unlistedDirectories) return ` (${formatCount(count, noun)})`;
  return ` (${formatCount(count, `${noun}s`, `${noun}s`).replace(" ", "+ ")})`;
}
