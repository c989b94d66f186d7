import type { Entry } from "../base/entry";
import type { FileSystem } from "../base/fileSystem";
import type { Scheduler } from "../base/scheduler";
import { splitLines } from "../base/text";
import { NO_BUDGET, treeDefaults, type OptionName, type Options } from "../options/optionTable";
import { listingOptions } from "../options/rows/listingOptions";
import type { WalkOptions } from "../options/walkOptions";
import type { RenderContext } from "../render/formatter";
import { renderTrees } from "../render/render";
import { EMPTY_CONTENT, getLabelText, hasSlash } from "../syntax/content/rowContent";
import { alignComments } from "../syntax/edit/alignComments";
import { createDetachedEntry, setChildren, setContent } from "../syntax/edit/entryEdits";
import { applyLineStyle, hasBareRoot, resolveLineStyle } from "../syntax/edit/lineStyle";
import { getBodyRows } from "../syntax/printTree";
import { isMarkedAsDirectory, printRow, type SyntaxTree } from "../syntax/syntaxTree";
import { prepareTree } from "../walk/prepareTree";
import { isOrderedInput, type ParsedText } from "./parsedText";
import { isAbsoluteName, isCurrentDirectory } from "./paths/pathTree";

/** Returns `settings` without filters, so that a conversion loses neither entries nor order. */
export function getConversionOptions(settings: Options, parsed: ParsedText): Options {
  const names = [
    ...Object.keys(listingOptions),
    "columns",
    "folderSizes",
    ...Object.keys(NO_BUDGET),
    "perFolder",
    "reverse",
  ] as OptionName[];
  const options: Options = {
    ...settings,
    ...Object.fromEntries(names.map((name) => [name, treeDefaults[name]])),
    hidden: true,
    report: false,
    root: settings.root !== false || parsed.roots.some(({ name }) => name !== "."),
  };
  if (!isOrderedInput(parsed)) return { ...options, reverse: settings.reverse };
  const folderSlash = parsed.syntaxTree?.entries.some(hasSlash) ?? settings.folderSlash;
  return { ...options, sort: "none", group: "mixed", folderSlash };
}

/**
 * Returns the lines of `tree` in the style of `options`, with each row's content unchanged. Returns
 * undefined if the content must change, as in a conversion from or to Markdown.
 */
export function restyleSyntaxTree(
  tree: SyntaxTree,
  options: Options,
  margin: string,
): string[] | undefined {
  const hasNoRoot = tree.style === "indent" && !tree.hasRoot && options.style !== "indent";
  const isBare = hasNoRoot ? options.root !== false : hasBareRoot(tree);
  const style = resolveLineStyle(options.style, options.glyphs, isBare);
  if (!style || tree.style === "markdown") return undefined;
  for (const entry of tree.entries) {
    // Windows marks an empty directory by its branch alone.
    const isEmptyDirectory = entry.children.length === 0 && isMarkedAsDirectory(tree, entry);
    if (isEmptyDirectory && entry.close === "" && entry.parent) setContent(entry, { close: "/" });
    entry.leadingRows = entry.leadingRows.filter(({ role }) => role !== "spacer");
  }
  const [firstRoot] = tree.roots;
  if (tree.style === "plus" && tree.hasRoot && firstRoot.name === "ROOT")
    setContent(firstRoot, { name: "/" });
  if (options.style === "plus" && isBare && getLabelText(firstRoot) === "/")
    setContent(firstRoot, { name: "ROOT" });
  if (hasNoRoot && isBare) {
    const root = createDetachedEntry(tree, { ...EMPTY_CONTENT, name: "." });
    setChildren(tree, root, tree.roots);
    setChildren(tree, undefined, [root]);
  }
  applyLineStyle(tree, style);
  alignComments(tree);
  return getBodyRows(tree).map((row) => {
    const rowMargin = margin === tree.margin && row.margin !== "" ? row.margin : margin;
    return printRow({ ...row, margin: rowMargin }).trimEnd();
  });
}

/** Renders parsed text in any style, filtered and sorted according to the options. */
export async function renderParsedText(
  parsed: ParsedText,
  context: RenderContext,
  scheduler: Scheduler,
  margin: string,
): Promise<string[]> {
  const { options, locale } = context;
  // The `paths` style has no root line, so each path must include the root's name.
  const isBare = options.style === "paths" && options.root === true;
  const fullPaths =
    options.fullPaths || (isBare && parsed.roots.some(({ name }) => isAbsoluteName(name)));
  const roots: Entry[] = [];
  for (const root of parsed.roots) {
    const walkOptions = createInputWalkOptions(root, { options, locale, scheduler });
    const prepared = await prepareTree(walkOptions);
    const isNamed = isBare && !fullPaths && !isCurrentDirectory(root);
    roots.push(isNamed ? { name: ".", kind: "directory", children: [prepared] } : prepared);
  }
  const finalContext = { ...context, options: { ...options, fullPaths } };
  const { text } = await renderTrees(roots, finalContext, scheduler);
  return splitLines(text.trimEnd()).map((line) => (margin + line).trimEnd());
}

/** Returns the walk options for a parsed tree. Only the files that the options name can be read. */
export function createInputWalkOptions(
  inputTree: Entry,
  base: Pick<WalkOptions, "options" | "locale" | "scheduler"> & Partial<WalkOptions>,
): WalkOptions {
  const { options, locale, scheduler, warn } = base;
  const allowedPaths = [...options.gitFiles, ...options.infoFiles];
  const fileSystem: FileSystem = {
    readDirectory: async () => [],
    stat: async () => undefined,
    realPath: async () => undefined,
    readFile: async (path, limit) =>
      allowedPaths.includes(path) ? base.fileSystem?.readFile(path, limit) : undefined,
  };
  return { inputTree, fileSystem, rootPath: "/", options, locale, scheduler, warn };
}
