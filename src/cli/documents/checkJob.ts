import { computeRelativePath } from "../../core/base/paths";
import { formatCount } from "../../core/base/text";
import {
  applyEdits,
  checkTrees,
  collectFindings,
  computeCoverage,
  createChangedPathsLoader,
  describeRemovedText,
  isUserText,
  shouldParseDocument,
  formatIgnoreComment,
  type CheckedDocument,
  type Coverage,
  type Finding,
} from "../../core/documents/service";
import type { Options } from "../../core/options/optionTable";
import { escapeUnprintable } from "../../core/render/escape";
import { listChangedFiles } from "../../node/history/gitHistory";
import { toLocation } from "../../node/location";
import type { DocumentJob } from "./documentFile";
import { formatFileLine, formatFileName, formatUnifiedDiff, type DocumentLog } from "./log";

export function createCheckJob(
  log: DocumentLog,
  { unmarked, changes, tracked, style }: Options,
): DocumentJob {
  const loadChangedPaths =
    changes && unmarked
      ? createChangedPathsLoader((root) => listChangedFiles(root, changes, tracked))
      : undefined;
  const coverages: Coverage[] = [];
  const isJson = style === "json";
  let scopeNote = unmarked ? "" : " Unmarked trees were skipped.";
  if (loadChangedPaths) scopeNote = " Unmarked trees were checked only against this change.";
  const results: { file: string; finding: Finding }[] = [];
  return {
    // Every document that waits for the commit log occupies a slot.
    concurrency: 256,
    async processDocument({ file, absolutePath, text }, checkOptions) {
      const changed = await loadChangedPaths?.(absolutePath, checkOptions);
      const checksUnmarked = unmarked && (changed?.mayAffect(text) ?? true);
      const mayHaveTree =
        text.includes("treescribe") ||
        (checksUnmarked && (await shouldParseDocument(text, absolutePath, checkOptions)));
      if (!mayHaveTree) return 0;
      const options = { ...checkOptions, unmarked: checksUnmarked };
      const checked = await checkTrees(text, absolutePath, options);
      const findings = await collectFindings(
        checked,
        changed && ((path, code) => changed[code === "omitted" ? "added" : "removed"].has(path)),
      );
      coverages.push(computeCoverage(checked));
      const problems = findings.filter((finding) => finding.sure);
      const output = isJson ? "" : formatOutput(file, checked, problems);
      const explanations = explainFindings(file, checked, problems);
      for (const { code, line, message } of changed ? findings : [])
        if (code === "omitted") explanations.push(`${formatFileLine(file, line)}: ${message}`);
      return () => {
        for (const finding of findings) results.push({ file, finding });
        log.print(output);
        for (const line of explanations) log.printError(line);
        return problems.length > 0 ? 1 : 0;
      };
    },
    finish() {
      if (isJson) log.print(`${JSON.stringify(results.map(toJsonFinding), undefined, 2)}\n`);
      const findings = results.map(({ finding }) => finding);
      log.printError(formatSummary(coverages, findings, isJson) + scopeNote);
    },
  };
}

/** Returns a diff of the marked trees, and a `file:line: path` line for each missing entry. */
function formatOutput(
  file: string,
  checked: CheckedDocument,
  findings: readonly Finding[],
): string {
  const { text, blocks, files } = checked;
  const edits = blocks.flatMap((block) => block.edits);
  const diff =
    edits.length > 0 ? formatUnifiedDiff(toLocation(file), text, applyEdits(text, edits)) : "";
  const lines = findings.flatMap(({ line, entry }) => {
    const path =
      entry &&
      `${computeRelativePath(files.scope.directory, entry.absolutePath)}${entry.isDirectory ? "/" : ""}`;
    return path ? `${formatFileLine(file, line)}: ${escapeUnprintable(path)}\n` : [];
  });
  return diff + lines.join("");
}

/** Returns the messages for standard error: one per finding, with advice on how to fix it. */
function explainFindings(
  file: string,
  { format }: CheckedDocument,
  findings: readonly Finding[],
): string[] {
  // pre-commit installs the command where only its hooks can run it.
  const updateAdvice = process.env.PRE_COMMIT
    ? "Run the hook treescribe-update, or the command with --update."
    : "Run treescribe --update.";
  const lines = findings.flatMap(({ code, line, message, block }) => {
    if (code !== "stale") return `${formatFileLine(file, line)}: ${message}`;
    const removalWarnings = (block?.removedTexts ?? [])
      .filter(isUserText)
      .map(
        (removedText) =>
          `${formatFileLine(file, removedText.line)}: An update would drop ${describeRemovedText(removedText)}.`,
      );
    return [`${formatFileLine(file, line)}: ${message} ${updateAdvice}`, ...removalWarnings];
  });
  if (findings.some(({ inlinePath }) => inlinePath))
    lines.push(
      `${formatFileName(file)} mentions a path that was removed after its line was last edited. Any edit of that line clears the finding.`,
    );
  const count = findings.filter(({ block, inlinePath }) => !block && !inlinePath).length;
  if (count === 0) return lines;
  const entries = formatCount(count, "entry that does", "entries that do");
  const advice = `If a tree is only an example, put ${formatIgnoreComment(format)} above it.`;
  return [...lines, `${formatFileName(file)} lists ${entries} not exist. ${advice}`];
}

/** Returns the last line of a check, such as "Checked 1 tree (5 rows): up to date.". Zero counts are omitted. */
function formatSummary(coverages: Coverage[], findings: Finding[], isJson: boolean): string {
  const sum = (key: keyof Coverage): number =>
    coverages.reduce((total, coverage) => total + coverage[key], 0);
  const formatCounts = (...items: Parameters<typeof formatCount>[]): string =>
    items.flatMap((item) => (item[0] ? formatCount(...item) : [])).join(" and ");
  const problemCount = findings.filter(({ sure }) => sure).length;
  const omittedCount = findings.filter(({ code }) => code === "omitted").length;
  const trees = formatCounts([sum("treeCount"), "tree"]);
  const rows = formatCounts([sum("rowCount"), "row"]);
  const result = formatCounts([problemCount, "problem"]) || (trees && "up to date");
  const unchecked = formatCounts(
    [sum("uncheckedTreeCount"), "tree"],
    [sum("uncheckedRowCount"), "row"],
  );
  const hints = formatCounts(
    [findings.length - problemCount - omittedCount, "uncertain finding"],
    [omittedCount, "omitted entry", "omitted entries"],
  );
  let summary = `Checked ${trees || "no trees"}${rows && ` (${rows})`}${result && `: ${result}`}.`;
  if (unchecked) summary += ` Not checked: ${unchecked}.`;
  return hints ? `${summary} ${hints}${isJson ? "" : " (listed by -J)"}.` : summary;
}

function toJsonFinding({ file, finding }: { file: string; finding: Finding }): object {
  const { code, line, path, sure, message, movedTo, commit } = finding;
  const document = toLocation(file);
  return { code, document, line: line + 1, path, sure, message, movedTo, commit: commit?.id };
}
