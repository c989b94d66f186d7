import { isDirectory, type Entry } from "../../base/entry";
import { tryOrUndefined } from "../../base/errors";
import { tryListDirectory } from "../../base/fileSystem";
import { join } from "../../base/paths";
import { splitLines } from "../../base/text";
import type { Flag, Option } from "../../options/option";
import { optionEntries, tidyDefaults } from "../../options/optionTable";
import { splitShellArguments } from "../../options/shellArguments";
import { escapeUnprintable } from "../../render/escape";
import { getPrefixText } from "../../syntax/syntaxTree";
import { formatPathLike } from "../edit/rowFormatting";
import { isInCode, parseBlockTree } from "../formats/documentBlock";
import type { DocumentFormat } from "../formats/format";
import { findMarkers } from "../markers/marker";
import { formatDirectoryArgument } from "../markers/markerEdits";
import { parseMarkerArguments } from "../markers/markerFlags";
import { createCloneWalkOptions } from "../project/cloneFileSystem";
import type { ProjectIndex } from "../project/projectIndex";
import { resolveMarkerDirectory, type DocumentScope } from "../project/scope";
import { CURRENT_DIRECTORY_PATH, resolveTree } from "../resolve/resolveTree";

export interface DocumentCompletion {
  label: string;
  insertText: string;
  kind: "file" | "directory" | "flag" | "value";
  /** The placeholder for a flag's value. */
  value?: string;
  /** In Markdown. */
  help?: string;
}

/** Each item replaces the text from the column `start` to the cursor. */
export interface DocumentCompletionList {
  start: number;
  items: DocumentCompletion[];
}

/** Inserted at the cursor, so that an empty row parses as an entry. */
const PLACEHOLDER_NAME = "x.x";
const OPENING_MARKUP = {
  codeBlock: /^(?:\*\*)?`?/,
  listed: /^(?:\| *)?(?:\*\*?)?\[?(?:\*\*)?(?:(?::\w+:)?``?\+?)?/,
};

/** What may precede a comment: indentation, quote marks and a bullet. */
const COMMENT_PREFIX = /^[\s>]*(?:[-*+] +)?/;
/** A marker up to the cursor. It captures the complete arguments, and the incomplete one. */
const PARTIAL_MARKER = /^\s*treescribe(\s(?:.*\s)?)(\S*)$/;
/** The editor auto-closes `<`, so an incomplete comment may end in a lone `>`. */
const MARKER_END = /-->|\*\/|>\s*$/;
/** Every flag without fixed choices accepts one of these, so they can test whether it is allowed. */
const SAMPLE_VALUES = ["1", "a,b,c,d"];
const FLAG_WITH_VALUE = /^(--[^=]+)=/;
const ONLY_PARENT_SEGMENTS = /^(?:\.\.\/)*$/;

const flags = optionEntries.flatMap(([, option]) => option.flags.map((flag) => ({ option, flag })));

/** Completes names in a row of a marked tree, and arguments in a marker. Otherwise undefined. */
export async function getDocumentCompletions(
  files: ProjectIndex,
  { text, format }: { text: string; format: DocumentFormat },
  { line, column }: { line: number; column: number },
): Promise<DocumentCompletionList | undefined> {
  const lines = splitLines(text);
  const { open, close } = format.comment;
  const before = lines[line].slice(0, column).replace(COMMENT_PREFIX, "");
  const partial = before.startsWith(open) && PARTIAL_MARKER.exec(before.slice(open.length));
  if (!partial || (close !== "" && before.includes(close)))
    return completeRow(files, lines, { line, column }, format);
  if (isInCode(format.parse(`${text}\n`).blocks, line)) return undefined;
  const [, preceding, word] = partial;
  const following = lines[line].slice(column).split(MARKER_END, 1)[0].replace(/^\S+/, "");
  const list = await completeArgument(files.scope, [preceding, word, following], format);
  return { ...list, start: column - word.length + list.start };
}

/** Completes `word` as a directory, a flag or a flag's value. `start` is an offset in `word`. */
async function completeArgument(
  scope: DocumentScope,
  [preceding, word, following]: string[],
  format: DocumentFormat,
): Promise<DocumentCompletionList> {
  const name = FLAG_WITH_VALUE.exec(word)?.[1];
  const last = preceding.trim().split(/\s+/).at(-1);
  const open = flags.find(({ flag }) =>
    name ? flag.name === name : flag.name === last && flag.switchValue === undefined,
  );
  if (open) {
    const items = listChoices(open.option)
      .filter((value) => isAllowed(`${open.flag.name}=${value}`))
      .map((label): DocumentCompletion => ({ label, insertText: label, kind: "value" }));
    return { start: name ? name.length + 1 : 0, items };
  }
  const others = isAllowed(`${preceding} ${following}`) ? `${preceding} ${following}` : "";
  const hasDirectory = others !== "" && !isAllowed(`${preceding} . ${following}`);
  if (word.startsWith("-") || hasDirectory) return { start: 0, items: completeFlags(others) };
  const prefix = word.slice(0, word.lastIndexOf("/") + 1);
  return { start: prefix.length, items: await completeDirectories(scope, prefix, format) };
}

/** Whether the marker parser accepts `argumentText`, so that no completion is invalid. */
function isAllowed(argumentText: string): boolean {
  return tryOrUndefined(() => parseMarkerArguments(argumentText)) !== undefined;
}

function listChoices({ type }: Option<unknown>): string[] {
  return (type.schema.enum as string[] | undefined) ?? [];
}

function completeFlags(others: string): DocumentCompletion[] {
  const usedArguments = new Set(splitShellArguments(others));
  const canAddFlag = (option: Option<unknown>, { name, switchValue }: Flag<unknown>): boolean =>
    (option.type.isList || !usedArguments.has(name)) &&
    (switchValue === undefined ? [...listChoices(option), ...SAMPLE_VALUES] : [""]).some((value) =>
      isAllowed(`${others} ${name} ${value}`),
    );
  return flags
    .filter(({ option, flag }) => canAddFlag(option, flag))
    .toSorted((a, b) => Number(b.flag.name === "--keep") - Number(a.flag.name === "--keep"))
    .map(({ option, flag: { name, valueName, help = option.help } }) => {
      return { label: name, insertText: name, kind: "flag", value: valueName, help };
    });
}

async function completeDirectories(
  scope: DocumentScope,
  prefix: string,
  format: DocumentFormat,
): Promise<DocumentCompletion[]> {
  const directory = await resolveMarkerDirectory(scope, splitShellArguments(prefix)[0] ?? ".");
  const entries = await listCompletionEntries(scope, directory);
  const names = entries.filter(isDirectory).map(({ name }) => name);
  const hasParent = ONLY_PARENT_SEGMENTS.test(prefix) && directory !== scope.boundary;
  return [...(prefix === "" ? ["."] : []), ...names, ...(hasParent ? [".."] : [])].map((label) => ({
    label,
    insertText: formatDirectoryArgument(label, format),
    kind: "directory",
  }));
}

/** Completes the row at the cursor with the entries that its marked tree does not list yet. */
async function completeRow(
  files: ProjectIndex,
  lines: readonly string[],
  { line, column }: { line: number; column: number },
  format: DocumentFormat,
): Promise<DocumentCompletionList | undefined> {
  const [before, after] = [lines[line].slice(0, column), lines[line].slice(column)];
  const parsed = format.parse(lines.with(line, before + PLACEHOLDER_NAME + after).join("\n"));
  const marker = findMarkers(parsed).findLast(
    ({ documentBlock: block }) =>
      block && line > block.line && line <= block.line + block.lines.length,
  );
  if (marker?.documentBlock === undefined) return undefined;
  const { documentBlock } = marker;
  const [tree, rowIndex] = [parseBlockTree(documentBlock), line - documentBlock.line - 1];
  const row = tree.entries.find((entry) => entry.line === rowIndex);
  if (row === undefined) return undefined;
  const contentStart =
    documentBlock.columns[rowIndex] + getPrefixText(row).length + row.icon.length;
  if (column < contentStart) return undefined;
  const isList = documentBlock.depths !== undefined;
  const content = before.slice(contentStart);
  const [open] = OPENING_MARKUP[isList ? "listed" : "codeBlock"].exec(content) ?? [""];
  const prefix = content.slice(open.length, Math.max(open.length, content.lastIndexOf("/") + 1));
  const partial = content.slice(open.length + prefix.length);

  const config = parseMarkerArguments(marker.argumentText);
  const markerDirectory = await resolveMarkerDirectory(files.scope, config.directory);
  const target = { directory: markerDirectory, isList, usesHistory: false };
  const { root, matches } = await resolveTree(files, tree, target);
  const parent =
    matches.find((match) => match.row === row)?.parent ??
    matches.find((match) => match.row === row.parent);
  if (parent && parent.state !== "found") return undefined;
  const base = parent?.isDirectory ? parent.absolutePath : root.directory;
  const result = CURRENT_DIRECTORY_PATH.test(prefix) ? undefined : await files.lookUp(base, prefix);
  if (/[^./]/.test(prefix) && result?.entry?.kind !== "directory") return undefined;
  const directory = result?.absolutePath ?? base;

  const others = matches.filter((match) => match.row !== row && match.state === "found");
  const listedPaths = new Set(others.map(({ absolutePath }) => absolutePath));
  const hasSlash = others.find((match) => match.isDirectory)?.name.hasSlash ?? true;
  const hasPaths = others.some(({ name }) => name.path.includes("/"));
  const items: DocumentCompletion[] = [];
  for (const entry of await listCompletionEntries(files.scope, directory)) {
    const kind = isDirectory(entry) ? "directory" : "file";
    // In a list of paths, a listed directory can start further rows.
    if (listedPaths.has(join(directory, entry.name)) && !(kind === "directory" && hasPaths))
      continue;
    // After a space the user is typing a comment, unless the entry's name contains that space.
    if (/\s/.test(partial) && !entry.name.toLowerCase().startsWith(partial.toLowerCase())) continue;
    const slash = kind === "directory" && hasSlash && !after.startsWith("/") ? "/" : "";
    const label = escapeUnprintable(entry.name);
    const insertText = formatPathLike(label, open, "", tree) + slash;
    items.push({ label: label + slash, insertText, kind });
  }
  return { start: column - partial.length, items };
}

/** The entries of a directory that a live block would show, directories first. */
async function listCompletionEntries(scope: DocumentScope, directory: string): Promise<Entry[]> {
  const { fileSystem } = await createCloneWalkOptions(scope, directory, tidyDefaults);
  const entries = (await tryListDirectory(fileSystem, directory)) ?? [];
  return entries.toSorted(
    (a, b) => Number(isDirectory(b)) - Number(isDirectory(a)) || (a.name < b.name ? -1 : 1),
  );
}
