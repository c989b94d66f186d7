import { UserError } from "../../base/errors";
import {
  computeRelativePath,
  getBasename,
  getRelativePath,
  listPathPrefixes,
} from "../../base/paths";
import { joinLines } from "../../base/text";
import { tidyDefaults, type Options } from "../../options/optionTable";
import type { renderTrees } from "../../render/render";
import { getStyle } from "../../render/styles";
import { toLiteralPattern } from "../../walk/filter/patternList";
import type { CheckedDocument } from "../checkTrees";
import { insertLineAbove } from "../edit/textEdits";
import { createDocumentBlock, isBlank, isInCode } from "../formats/documentBlock";
import type { DocumentFormat } from "../formats/format";
import { toMarkdownListView } from "../formats/linkedLists";
import { formatEndMarker, formatMarker, formatMarkerArguments } from "../markers/marker";
import { parseMarkerArguments, toMarkerFlags, type MarkerConfig } from "../markers/markerFlags";
import { ProjectIndex } from "../project/projectIndex";
import type { DocumentScope } from "../project/scope";
import type { NameMatch } from "../resolve/match";
import { checkBlock } from "../update/checkBlock";
import { needsNoFence } from "../update/live/unfenced";
import { renderNewBlock, supportsComments, updateLiveBlock } from "../update/live/updateBlock";
import { createUpdatePlan, type UpdatePlan } from "./updatePlan";

const EMPTY_BLOCK = createDocumentBlock("plain", [], [0, 0], "");

/** Adds a marker with the tree's depth and style to the unmarked block at `line`, and updates it. */
export async function convertToLiveBlock(
  checked: CheckedDocument,
  line: number,
): Promise<UpdatePlan> {
  const unmarked = checked.unmarked.find(({ documentBlock }) => documentBlock.line === line);
  if (unmarked === undefined) throw new UserError("tree-removed");
  const { documentBlock, tree, root, found } = unmarked;
  const getDepth = ({ absolutePath }: NameMatch): number =>
    getRelativePath(root.directory, absolutePath)?.split("/").length ?? 0;
  const options: Options = {
    ...tidyDefaults,
    maxDepth: found.reduce((max, match) => Math.max(max, getDepth(match)), 1),
    foldersOnly: found.every(({ isDirectory }) => isDirectory),
    root: root.rootRow !== undefined,
    style: tree.style === "tree" ? "box" : tree.style,
  };
  const argumentText = formatMarkerArguments(
    computeRelativePath(checked.files.scope.directory, root.directory) || ".",
    toMarkerFlags(options),
  );
  const block = await checkBlock(checked, { line, lastLine: line, argumentText, documentBlock });
  if (block.error) throw new UserError("invalid-block", { reason: block.error });
  const marker = formatMarker(argumentText, checked.format);
  block.edits.unshift(insertLineAbove(documentBlock, marker, checked.lines));
  return createUpdatePlan(checked, [block]);
}

export interface NewBlockOptions {
  /** The document's text and format, and the line at which to insert the block. */
  text: string;
  format: DocumentFormat;
  line: number;
  /** The absolute path of the directory to list, and its display name. */
  directory: string;
  name?: string;
  /** The options that a marker supports become its flags. */
  options: Options;
  /** Maps each selected path, relative to `directory`, to whether it is included. */
  selection?: ReadonlyMap<string, boolean>;
  renderer?: typeof renderTrees;
}

/** Returns the text of a new marker and its tree, as whole lines. */
export async function createLiveBlock(
  scope: DocumentScope,
  request: NewBlockOptions,
): Promise<string> {
  const { format, line } = request;
  const parsed = format.parse(`${request.text}\n`);
  if (isInCode(parsed.blocks, line)) throw new UserError("cursor-in-code-block");
  const directory = (await scope.fileSystem.realPath(request.directory)) ?? request.directory;
  const argumentText = formatMarkerArguments(
    computeRelativePath(scope.directory, directory) || ".",
    toMarkerFlags(toSelectionOptions(request)),
  );
  const config = parseMarkerArguments(argumentText);
  // Updates preserve the root line, so it can have the directory's name even if the marker has ".".
  const { options } = config;
  if (options.root === true && options.style !== "paths" && supportsComments(options))
    options.root = request.name ?? getBasename(directory);
  const rows = request.renderer
    ? await renderNewBlock(scope, config, request.renderer)
    : await renderInitialRows(scope, config);
  const block = `${formatMarker(argumentText, format)}\n${wrapRows(rows, options, format)}`;
  if (format.comment.close !== "") return block;
  // A line comment that touches a paragraph would be parsed as part of it.
  const getSeparator = (index: number): string => (isBlank(parsed.lines[index] ?? "") ? "" : "\n");
  return (
    (getSeparator(line - 1) || getSeparator(line)) +
    block +
    (getSeparator(line) || getSeparator(line + 1))
  );
}

/** Converts `selection` to include and exclude patterns, since a marker cannot store a selection. */
function toSelectionOptions({ options, selection = new Map() }: NewBlockOptions): Options {
  // Of two patterns the later wins, so a directory's comes before those of its entries.
  const paths = [...selection.keys()].filter((path) => path !== "").sort();
  const exclude = paths.flatMap((path) => {
    if (!selection.get(path)) return toLiteralPattern(path);
    return listPathPrefixes(path).some((prefix) => prefix !== "" && selection.get(prefix) === false)
      ? `!${toLiteralPattern(path)}`
      : [];
  });
  const isPartial = selection.size > 0 && selection.get("") !== true;
  const included = paths.filter((path) => selection.get(path));
  const include = isPartial ? included.map(toLiteralPattern) : options.include;
  const prune = options.prune || isPartial;
  return { ...options, prune, include, exclude: [...options.exclude, ...exclude] };
}

/** Returns the rows that an update would write to an empty block, with descriptions. */
async function renderInitialRows(scope: DocumentScope, config: MarkerConfig): Promise<string[]> {
  const { lines } = await updateLiveBlock({
    files: new ProjectIndex(scope).withTracked(config.options.tracked),
    config,
    documentBlock: EMPTY_BLOCK,
    getDocumentLine: ({ line }) => ({ document: "", text: "", line }),
  });
  return lines;
}

/** Wraps `rows` in a code block or, if the style needs none, appends an end marker. */
function wrapRows(rows: readonly string[], options: Options, format: DocumentFormat): string {
  if (!needsNoFence(options) || (format.linkedItem && options.style !== "markdown"))
    return format.formatCodeBlock(joinLines(rows), getStyle(options.style).language);
  const { view } = toMarkdownListView(EMPTY_BLOCK, format);
  return `\n${joinLines(view?.write(rows) ?? rows)}\n${formatEndMarker(format)}\n`;
}
