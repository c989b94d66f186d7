import type { Locale } from "../base/locale";
import type { Options } from "../options/optionTable";
import type { Row } from "./rows";
import type { Totals } from "./totals";

/** The escaped text around a row's name, excluding branches and columns. */
export interface RowLabel {
  /** The icon, and the brackets that open before the name. */
  prefix: string;
  /** The slash, closing brackets, link target and count. */
  suffix: string;
  /** One element for each line of the comment. */
  comments?: readonly string[];
}

export interface OutputWriter {
  write(text: string): void;
  /** Writes an entry's name. Styles that support live blocks also pass the row's `label`. */
  writeName(text: string, row: Row, label?: RowLabel): void;
}

/** The colors and icons of the output. */
export interface Appearance {
  /** Wraps a name, or a link's target, in escape codes. */
  colorize?(text: string, row: Row, part: "name" | "target"): string;
  /** Returns the icon, including its trailing space. */
  getIcon?(row: Row): string;
  /** Whether HTML entries get color classes. */
  htmlColors?: boolean;
  /** Whether any color or icon depends on an entry's stats. */
  needsStats?: boolean;
  /** Whether any color or icon depends on an entry's absolute path. */
  needsAbsolutePaths?: boolean;
}

export interface OwnerNames {
  getUserName(uid: number): string;
  getGroupName(gid: number): string;
}

export interface RenderContext {
  options: Options;
  locale: Locale;
  appearance?: Appearance;
  owners?: OwnerNames;
  /** The path prefix of Markdown links. */
  linkBase?: string;
  /** The text of `--hintro` and `--houtro`. */
  htmlIntro?: string;
  htmlOutro?: string;
  /** The file name of the page that each directory at the depth limit links to. */
  htmlSubpage?: string;
}

/** Writes one output style. Receives the rows of one or more trees in pre-order. */
export interface Formatter {
  start?(): void;
  writeRow(row: Row): void;
  leaveDirectory?(row: Row): void;
  /** `report` is the report line, or undefined if the report is disabled. */
  end(report: string | undefined, totals: Totals): void;
}

/** `hasComments` returns whether any row may have a comment. It traverses the trees. */
export type FormatterFactory = (
  writer: OutputWriter,
  context: RenderContext,
  hasComments: () => boolean,
) => Formatter;
