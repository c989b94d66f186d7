import fs from "node:fs";
import { flattenEntries, type Entry, type Stats } from "../../core/base/entry";
import { UserError } from "../../core/base/errors";
import { createInputWalkOptions } from "../../core/import/convertText";
import { parsePastedText } from "../../core/import/find/treeRanges";
import { describeSkippedLines, isOrderedInput } from "../../core/import/parsedText";
import { parseText } from "../../core/import/parseText";
import { hasWindowsPaths, parsePathFile, parseTabFile } from "../../core/import/treeFiles";
import type { OptionName, Options } from "../../core/options/optionTable";
import type { ParsedArguments } from "../../core/options/parseFlags";
import { prepareTree } from "../../core/walk/prepareTree";
import { toEntryStats } from "../../node/diskEntries";
import { printError } from "../output";
import { createCommandRenderContext, createCommandWalkOptions, printTrees } from "../printTrees";
import { runListCommand } from "./list";
import { readInputText, withFileNameInError } from "./readInput";

/** A parsed tree, and the options that filter and sort it. */
interface InputTree {
  root: Entry;
  options: Options;
}

/** The column values that `tree --fromfile` prints for every entry. */
const ZERO_STATS: Stats = {
  size: 0,
  mode: 0,
  uid: 0,
  gid: 0,
  inode: 0,
  device: 0,
  modified: 0,
  changed: 0,
};

/** Parses the operands as text, and prints or creates their trees. Returns the exit code. */
export async function runConvertCommand(parsed: ParsedArguments): Promise<number> {
  const { explicitOptions, operands } = parsed;
  const hasAnyFlag = (...names: OptionName[]): boolean =>
    names.some((name) => explicitOptions.has(name));
  const isTreeFile = parsed.options.fromFile || parsed.options.fromTabFile;
  // `tree` ignores `--fflinks` without `--fromfile`.
  if (!isTreeFile && !hasAnyFlag("from", "delimiter", "encoding", "create", "dryRun"))
    return runListCommand(parsed);

  const options = { ...parsed.options };
  if (options.dryRun && options.create === "") throw new UserError("dry-run-without-create");
  if (hasAnyFlag("gitignore") && options.gitignore && options.gitFiles.length === 0)
    printError("--gitignore has no effect on text input. Name an ignore file with --gitfile.");
  if (!isTreeFile) {
    // The defaults of `--from`: dotfiles, the `box` style and no report.
    options.hidden ||= !hasAnyFlag("hidden");
    options.report &&= hasAnyFlag("report");
    if (options.style === "tree" && !hasAnyFlag("style", "charset", "ansiLines"))
      options.style = "box";
  }

  const trees: InputTree[][] = [];
  for (const operand of operands.length > 0 ? operands : [isTreeFile ? "." : "-"]) {
    if (isTreeFile) trees.push([{ root: await readTreeFile(operand, options), options }]);
    else trees.push(await readTextTrees(operand, options, hasAnyFlag("sort")));
  }
  const loadRoots = async (): Promise<Entry[]> => {
    const roots: Entry[] = [];
    for (const tree of trees.flat()) {
      const walk = await createCommandWalkOptions(".", tree.options);
      roots.push(await prepareTree(createInputWalkOptions(tree.root, walk)));
    }
    return roots;
  };
  if (options.create === "")
    return printTrees(loadRoots, await createCommandRenderContext(options));
  return (await import("./create")).createFiles(await loadRoots(), options);
}

/** Parses one operand of `--from`. `-` is standard input. */
async function readTextTrees(
  operand: string,
  options: Options,
  hasSortFlag: boolean,
): Promise<InputTree[]> {
  const file = operand === "-" ? undefined : operand;
  const warn = (message: string): void => printError(file ? `${file}: ${message}` : message);
  const text = await readInputText(file, options.encoding);
  const { from, delimiter, fileLinks, glyphs } = options;
  const parseOptions = { delimiter: delimiter || undefined, links: fileLinks, glyphs };
  const parsed = withFileNameInError(file, () =>
    from === "auto" ? parsePastedText(text, parseOptions) : parseText(text, from, parseOptions),
  );
  if (parsed.syntaxTree && delimiter) throw new UserError("delimiter-without-paths");
  [...describeSkippedLines(parsed.skippedLines), ...parsed.notes].forEach(warn);
  if (options.create !== "") {
    if (parsed.summaryError) throw parsed.summaryError;
    const { assertCreatable, inferEmptyDirectories } = await import("../../core/create/ambiguity");
    assertCreatable(parsed);
    inferEmptyDirectories(parsed);
  }
  // Not an error: `git diff --name-only` prints nothing if there are no changes.
  if (parsed.roots.length === 0) {
    warn("The input has no entries.");
    return [{ root: { name: ".", kind: "directory" }, options }];
  }
  const isSorted = !isOrderedInput(parsed) || hasSortFlag || options.reverse || options.tidy;
  const treeOptions: Options = isSorted ? options : { ...options, sort: "none" };
  return parsed.roots.map((root) => ({ root, options: treeOptions }));
}

/**
 * Returns the root entry for one operand of `--fromfile` or `--fromtabfile`, named as `tree` names
 * it. `.` is standard input. A missing file becomes an error entry, except with `--create`.
 */
async function readTreeFile(operand: string, options: Options): Promise<Entry> {
  const file = operand === "." ? undefined : operand;
  if (!fs.existsSync(operand) && options.create === "")
    return {
      name: operand,
      kind: "unknown",
      error: { kind: "missing", text: "error opening dir" },
    };
  const text = await readInputText(file, options.encoding, true);
  if (options.fromFile && hasWindowsPaths(text))
    printError("--fromfile splits paths only at /. Use --from paths to split them at \\ too.");
  const parse = options.fromTabFile ? parseTabFile : parsePathFile;
  const root = withFileNameInError(file, () => parse(text, options.fileLinks));
  if (options.create !== "") return root;

  root.name = operand;
  if (options.columns.length > 0 || options.folderSizes)
    for (const entry of flattenEntries([root])) entry.stats = ZERO_STATS;
  root.stats = toEntryStats(fs.statSync(operand));
  // `tree` counts and expands the root as a directory, but classifies and colors it as a file.
  if (file !== undefined && ["tree", "json", "xml"].includes(options.style))
    Object.assign(root, { kind: "file", link: { kind: "directory" } });
  return root;
}
