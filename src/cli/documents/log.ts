import { structuredPatch, type StructuredPatchHunk } from "diff";
import { BYTE_ORDER_MARK, formatCount, splitLines } from "../../core/base/text";
import { escapeUnprintable } from "../../core/render/escape";
import { print, printError } from "../output";

/** The maximum edit length of a minimal diff, whose cost is quadratic in that length. */
const MAX_CHANGES = 2000;

const PROGRESS_DELAY_MS = 1000;
const CLEAR_LINE = "\r\x1b[K";
/** The GitHub Actions runner executes a line that starts with `::name::`, and `##[` anywhere. */
const WORKFLOW_COMMAND = /:(?<=^\s*:)(?=:[\w-]+(?: .*)?::)|#(?=#\[)/gm;

/** The output of the document commands, with a progress line on a terminal. */
export class DocumentLog {
  private readonly start = Date.now();
  private showsProgress = false;

  print(text: string): void {
    this.clearProgress();
    if (text !== "") print(escapeWorkflowCommands(text, "stdout"));
  }

  /** Prints `message` to standard error, prefixed with `file` and the 0-based `line`. */
  printErrorAt(file: string, line: number, message: string): void {
    this.printError(`${formatFileLine(file, line)}: ${message}`);
  }

  printError(message: string): void {
    this.clearProgress();
    printError(escapeWorkflowCommands(message, "stderr"));
  }

  showProgress(doneCount: number, totalCount: number): void {
    if (!process.stderr.isTTY || Date.now() - this.start < PROGRESS_DELAY_MS) return;
    process.stderr.write(
      `${CLEAR_LINE}Read ${doneCount} of ${formatCount(totalCount, "document")}…`,
    );
    this.showsProgress = true;
  }

  clearProgress(): void {
    if (this.showsProgress) process.stderr.write(CLEAR_LINE);
    this.showsProgress = false;
  }
}

/** Returns a position such as `README.md:12`. `line` is 0-based. */
export function formatFileLine(file: string, line: number): string {
  return `${formatFileName(file)}:${line + 1}`;
}

/** Escapes control characters, and prefixes `./` to a name that starts like a workflow command. */
export function formatFileName(file: string): string {
  return escapeUnprintable(/^\s*::/.test(file) ? `./${file}` : file);
}

/** Text for a terminal stays verbatim. Any pipe may lead to a CI log, even from a container. */
function escapeWorkflowCommands(text: string, stream: "stdout" | "stderr"): string {
  if (text.search(WORKFLOW_COMMAND) < 0) return text;
  if (process[stream].isTTY && !process.env.GITHUB_ACTIONS) return text;
  // JSON's escape syntax keeps the meaning of -J output unchanged.
  return text.replace(
    WORKFLOW_COMMAND,
    (character) => `\\u00${character.charCodeAt(0).toString(16)}`,
  );
}

/** Returns a unified diff in which control characters other than tabs are escaped. */
export function formatUnifiedDiff(file: string, before: string, after: string): string {
  const [oldLines, newLines] = [before, after].map((text) =>
    splitLines(text.replace(BYTE_ORDER_MARK, "")),
  );
  const options = { context: 3, maxEditLength: MAX_CHANGES };
  const patch = structuredPatch("", "", oldLines.join("\n"), newLines.join("\n"), "", "", options);
  const lines = (patch?.hunks ?? [createSingleHunk(oldLines, newLines)]).flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ]);
  return [`--- ${file}`, `+++ ${file}`, ...lines]
    .map((line) => `${line.replace(/[^\t]+/g, escapeUnprintable)}\n`)
    .join("");
}

/** Returns one hunk from the first change to the last, with up to one line of context on each side. */
function createSingleHunk(oldLines: string[], newLines: string[]): StructuredPatchHunk {
  const sharedCount = Math.min(oldLines.length, newLines.length);
  let [head, tail] = [0, 0];
  while (head < sharedCount && oldLines[head] === newLines[head]) head++;
  while (head + tail < sharedCount && oldLines.at(-1 - tail) === newLines.at(-1 - tail)) tail++;
  const [start, end] = [Math.max(head - 1, 0), oldLines.length - tail];
  const [before, after] = [oldLines.slice(start, head), oldLines.slice(end, end + 1)];
  const [deleted, inserted] = [oldLines, newLines].map((lines) =>
    lines.slice(head, lines.length - tail),
  );
  return {
    oldStart: start + 1,
    newStart: start + 1,
    oldLines: before.length + deleted.length + after.length,
    newLines: before.length + inserted.length + after.length,
    lines: [
      ...before.map((line) => ` ${line}`),
      ...deleted.map((line) => `-${line}`),
      ...inserted.map((line) => `+${line}`),
      ...after.map((line) => ` ${line}`),
    ],
  };
}
