import { getEntrySize, type Entry, type EntryKind, type Stats } from "../base/entry";
import { columnType } from "../options/rows/decorationOptions";
import { formatSize } from "./formatSize";
import type { RenderContext } from "./formatter";
import { compileDateFormat, type DateFormat } from "./strftime";

export type Column = keyof typeof columnType.choices;

/** Shown for metadata that the file system does not provide. */
const UNKNOWN = "?";
const NO_STATS: Stats = {};
const HALF_YEAR_MS = 6 * 31 * 86_400_000;
const MAX_CACHED_DATES = 4096;
const TYPE_LETTERS: Partial<Record<EntryKind, string>> = {
  file: "-",
  directory: "d",
  link: "l",
  pipe: "p",
  socket: "s",
  block: "b",
  character: "c",
};

/** Formats the metadata columns that the options enable, as `tree` does. */
export class ColumnFormatter {
  /** In output order. */
  readonly enabled: readonly Column[];
  private readonly now = Date.now();
  /** Formatted dates by their second. Many files share a timestamp. */
  private readonly dates = new Map<number, string>();
  private readonly dateFormats = new Map<string, DateFormat>();

  constructor(private readonly context: RenderContext) {
    const { columns, folderSizes } = context.options;
    this.enabled = (Object.keys(columnType.choices) as Column[]).filter(
      (column) => columns.includes(column) || (column === "size" && folderSizes),
    );
  }

  /** Returns all columns, as in `[drwxr-xr-x 4096]  `, or "" if none is enabled. */
  formatAll(entry: Entry): string {
    const { enabled } = this;
    if (enabled.length === 0 || entry.error?.kind === "missing") return "";
    let cells = this.formatCell(enabled[0], entry);
    for (let index = 1; index < enabled.length; index++)
      cells += ` ${this.formatCell(enabled[index], entry)}`;
    return entry.kind === "elision" ? " ".repeat(cells.length + 4) : `[${cells}]  `;
  }

  /** Returns one value, padded to the width of `column`. */
  formatCell(column: Column, entry: Entry): string {
    const { owners, options } = this.context;
    const stats = entry.stats ?? NO_STATS;
    const { uid, gid } = stats;
    switch (column) {
      case "inode":
        return String(stats.inode ?? UNKNOWN).padStart(7);
      case "device":
        return String(stats.device ?? UNKNOWN).padStart(3);
      case "permissions":
        return (TYPE_LETTERS[entry.kind] ?? UNKNOWN) + formatPermissions(stats.mode);
      case "owner":
        return (uid === undefined ? UNKNOWN : (owners?.getUserName(uid) ?? `${uid}`)).padEnd(8);
      case "group":
        return (gid === undefined ? UNKNOWN : (owners?.getGroupName(gid) ?? `${gid}`)).padEnd(8);
      case "size":
        return formatSize(getEntrySize(entry), options.sizeUnits);
      case "date":
        return this.formatDate(stats[options.dateOf]);
    }
  }

  private formatDate(time: number | undefined): string {
    if (time === undefined) return UNKNOWN.padStart(this.formatDate(this.now).length);
    const second = Math.floor(time / 1000);
    const cached = this.dates.get(second);
    if (cached !== undefined) return cached;
    const { options, locale } = this.context;
    const isRecent = second * 1000 <= this.now && time + HALF_YEAR_MS >= this.now;
    const pattern = options.timeFormat || (isRecent ? "%b %e %H:%M" : "%b %e  %Y");
    const format = this.dateFormats.get(pattern) ?? compileDateFormat(pattern, locale.time);
    const text = format(new Date(second * 1000));
    if (this.dates.size === MAX_CACHED_DATES) this.dates.clear();
    this.dateFormats.set(pattern, format);
    this.dates.set(second, text);
    return text;
  }
}

const permissionCache: string[] = [];

function formatPermissions(mode: number | undefined): string {
  if (mode === undefined) return UNKNOWN.repeat(9);
  const formatTriad = (shift: number, special: number, letters: string): string => {
    const bits = mode >> shift;
    const execute = letters[(mode & special ? 2 : 0) + (bits & 1)];
    return (bits & 4 ? "r" : "-") + (bits & 2 ? "w" : "-") + execute;
  };
  return (permissionCache[mode & 0o7777] ??=
    formatTriad(6, 0o4000, "-xSs") +
    formatTriad(3, 0o2000, "-xSs") +
    formatTriad(0, 0o1000, "-xTt"));
}
