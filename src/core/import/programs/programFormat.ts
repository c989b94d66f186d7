import type { EntryKind } from "../../base/entry";
import type { TextLine } from "../../syntax/lines/textLines";

/** The non-blank lines of a program's output, without the fence, the `margin` and the prompt. */
export interface ProgramOutput {
  lines: readonly TextLine[];
  margin: string;
  /** The command at the prompt, or "". */
  command: string;
}

export interface OutputPath {
  /** Without quotes, escapes or indicators, and with `/` between its components. */
  path: string;
  kind?: EntryKind;
  target?: string;
  comment?: string;
  /** `comment` is appended if the path was listed before, as it is after `git rm --cached`. */
  isAdditional?: boolean;
}

/** The paths on a line. A header has none, and a line that the program never prints is undefined. */
export type LinePaths = OutputPath[] | undefined;

/** A parser for the output of one program. */
export interface ProgramFormat {
  /** The name used in error messages. */
  name: string;
  /** The output contains blank lines, and the parser can delimit it inside a longer text. */
  hasBlankLines?: boolean;
  /** An unknown line is no error, since it may be a message in any language. */
  isLocalized?: boolean;
  /** Whether `output` has this format. Receives only the first lines of a long output. */
  matches(output: ProgramOutput): boolean;
  /** Returns one element for each line of `output`. */
  parse(output: ProgramOutput): LinePaths[];
}

/** Whether any line of the output matches any of `patterns`. */
export function hasLine({ lines }: ProgramOutput, ...patterns: RegExp[]): boolean {
  return patterns.some((pattern) => lines.some(({ text }) => pattern.test(text)));
}
