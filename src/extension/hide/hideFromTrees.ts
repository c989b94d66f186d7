import * as vscode from "vscode";
import { isDirectory } from "../../core/base/entry";
import { UserError } from "../../core/base/errors";
import { getDirname, getRelativePath, listPathPrefixes } from "../../core/base/paths";
import { formatCount, joinLines, splitLines } from "../../core/base/text";
import { UNFILTERED_OPTIONS } from "../../core/import/changesTree";
import { tidyDefaults } from "../../core/options/optionTable";
import { resolveVisibility } from "../../core/walk/visibility";
import { escapeLabel, setContextKey, showNotification, showStatus } from "../commands";
import { getSidebar } from "../extension";
import { createEditorWalkOptions } from "../render/editorSetup";
import { getConfiguredOptions } from "../settings/currentSettings";
import { isRealPathInWorkspace, statUri } from "../workspace/fileSystems";
import { getSelectedUris } from "../workspace/renderTarget";
import { editDocument } from "../workspace/textDocuments";
import {
  deduplicateUris,
  findInWorkspace,
  getParentUri,
  getRelativeUriPath,
  getUriName,
  joinUri,
} from "../workspace/uris";

const RULE_FILE = ".treeignore";
/** Hides a new rule file, which would otherwise appear in the tree. */
const SELF_RULE = `/${RULE_FILE}`;

interface AddedRules {
  file: vscode.Uri;
  rules: readonly string[];
  /** True if a line break was appended to the file's last line. */
  addedLineBreak: boolean;
  /** False if the file has unsaved changes, so that the rules do not apply yet. */
  isSaved: boolean;
}

/** `label` is the entry's name, or the number of entries. */
const undoStack: { label: string; added: AddedRules[] }[] = [];
/** The rule files that this module created. Undoing the last rule of one deletes it. */
const createdFiles = new Set<string>();

/** Appends a rule for each selected entry to a `.treeignore` file, and offers to undo that. */
export async function hideFromTrees(args: readonly unknown[]): Promise<void> {
  const selected = getSelectedUris(args.map(toFirstSegment));
  if (selected.length === 0) throw new UserError("no-entry-to-hide");
  const targets = [];
  for (const uri of deduplicateUris(selected)) {
    // The rule of a selected directory hides its entries too.
    if (selected.some((other) => getRelativeUriPath(other, uri))) continue;
    const target = await createHideRule(uri);
    if (target) targets.push({ ...target, uri });
  }
  if (targets.length === 0) {
    const message = `A rule in ${RULE_FILE} already hides ${describeEntries(selected)}.`;
    return showNotification("Information", message);
  }
  const added: AddedRules[] = [];
  for (const group of Map.groupBy(targets, ({ file }) => String(file)).values()) {
    const rules = group.map(({ rule }) => rule);
    added.push(await addRules(group[0].file, rules));
  }
  const label = describeEntries(targets.map(({ uri }) => uri));
  const operation = { label, added };
  const isUndoable = added.some(({ rules }) => rules.length > 0);
  if (isUndoable) undoStack.push(operation);
  await updateUndoContext();

  const { file, rules, isSaved } = added.find(({ isSaved }) => !isSaved) ?? added[0];
  const path = vscode.workspace.asRelativePath(file);
  const message = isSaved
    ? `Hid ${label} from trees, with a rule in ${path}.`
    : `${path} has unsaved changes. Save it, and its new rule hides ${label}.`;
  showNotification(isSaved ? "Information" : "Warning", message, {
    ...(isUndoable && { Undo: () => undoHide(operation) }),
    "Open Rule": () => showRule(file, rules[0]),
  });
}

export async function undoHide(operation = undoStack.at(-1)): Promise<void> {
  if (operation === undefined || !undoStack.includes(operation)) return;
  for (const added of operation.added) await removeRules(added);
  undoStack.splice(undoStack.indexOf(operation), 1);
  await updateUndoContext();
  showStatus(`$(check) Restored ${escapeLabel(operation.label)}`);
}

async function updateUndoContext(): Promise<void> {
  await setContextKey("canUndoHide", undoStack.length > 0);
  await getSidebar().refresh();
}

async function showRule(file: vscode.Uri, rule: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument(file);
  const line = Math.max(0, splitLines(document.getText()).lastIndexOf(rule));
  await vscode.window.showTextDocument(document, { selection: document.lineAt(line).range });
}

function describeEntries(uris: readonly vscode.Uri[]): string {
  return uris.length === 1 ? getUriName(uris[0]) : formatCount(uris.length, "entry", "entries");
}

/** Replaces each compact sidebar row, such as `src/main/java`, with its first directory. */
function toFirstSegment(argument: unknown): unknown {
  if (Array.isArray(argument)) return argument.map(toFirstSegment);
  return (argument as { firstSegment?: unknown } | undefined)?.firstSegment ?? argument;
}

/**
 * Returns the rule that hides `uri`, and the file for it: the nearest existing `.treeignore`, which
 * has precedence, but none above the entry's repository or workspace folder. Returns undefined
 * if such a file hides it already.
 */
async function createHideRule(
  uri: vscode.Uri,
): Promise<{ file: vscode.Uri; rule: string } | undefined> {
  // A nested workspace folder is an entry of the enclosing one.
  const root = findInWorkspace(getParentUri(uri))?.directory;
  const path = root && getRelativeUriPath(root, uri);
  if (!root || !path) throw new UserError("hide-outside-workspace");
  if (!getConfiguredOptions(uri).treeignore)
    throw new UserError("treeignore-disabled", { file: RULE_FILE });
  const entry = await statUri(uri);
  if (entry === undefined) throw new UserError("entry-deleted", { path: getUriName(uri) });
  let directory = "";
  for (const ancestor of listPathPrefixes(getDirname(path) ?? ""))
    for (const name of [RULE_FILE, ".git"])
      if (await statUri(joinUri(root, `${ancestor}/${name}`))) directory = ancestor;
  const parent = joinUri(root, directory);
  const file = joinUri(parent, RULE_FILE);
  // A symbolic link in a cloned repository could redirect the write.
  if ((await statUri(file))?.link || !(await isRealPathInWorkspace(parent)))
    throw new UserError("ignore-file-is-link", { path: vscode.workspace.asRelativePath(file) });
  // Other filters can be disabled, so they do not count.
  const options = { ...tidyDefaults, ...UNFILTERED_OPTIONS, treeignore: true };
  const visibility = await resolveVisibility(await createEditorWalkOptions(root, options), path);
  if (visibility.state === "hidden" && visibility.rule.line !== undefined) return undefined;
  const rule = formatIgnoreRule(getRelativePath(directory, path) ?? path, isDirectory(entry));
  return { file, rule };
}

/** Returns the `.gitignore` pattern that matches only `path`. */
function formatIgnoreRule(path: string, isDirectory: boolean): string {
  // An editor may trim a space at the end of a line, even an escaped one.
  const escaped = path
    .replace(/[*?[\\]/g, "\\$&")
    .replace(/ $/, "[ ]")
    .replace(/[\r\n]/g, "?");
  return `/${escaped}${isDirectory ? "/" : ""}`;
}

/** Appends rules via the document, which preserves encoding, line endings and unsaved text. */
async function addRules(file: vscode.Uri, newRules: readonly string[]): Promise<AddedRules> {
  if (!(await statUri(file))) {
    const text = joinLines([SELF_RULE, ...newRules]);
    await vscode.workspace.fs.writeFile(file, new TextEncoder().encode(text));
    createdFiles.add(file.toString());
    return { file, rules: newRules, addedLineBreak: false, isSaved: true };
  }
  const document = await vscode.workspace.openTextDocument(file);
  const unsavedLines = new Set(document.isDirty ? splitLines(document.getText()) : []);
  const rules = newRules.filter((rule) => !unsavedLines.has(rule));
  if (rules.length === 0) return { file, rules, addedLineBreak: false, isSaved: false };
  const last = document.lineAt(document.lineCount - 1);
  const addedLineBreak = last.text !== "";
  const text = (addedLineBreak ? "\n" : "") + joinLines(rules);
  await applyRuleEdits(document, [vscode.TextEdit.insert(last.range.end, text)]);
  return { file, rules, addedLineBreak, isSaved: !document.isDirty };
}

/** Removes the lines of `rules`, and preserves all other edits to the file. */
async function removeRules({ file, rules, addedLineBreak }: AddedRules): Promise<void> {
  if (!(await statUri(file))) return;
  const document = await vscode.workspace.openTextDocument(file);
  const lines = splitLines(document.getText());
  const ruleLines = new Set(
    rules.map((rule) => lines.lastIndexOf(rule)).filter((line) => line >= 0),
  );
  // The document may still hold the text of an earlier file of this name.
  const saved = splitLines(new TextDecoder().decode(await vscode.workspace.fs.readFile(file)));
  const rest = saved.filter((text) => text !== "" && !rules.includes(text));
  if (createdFiles.has(file.toString()) && !document.isDirty && rest.join() === SELF_RULE) {
    createdFiles.delete(file.toString());
    return vscode.workspace.fs.delete(file);
  }
  const first = Math.min(...ruleLines);
  const areLast = first > 0 && first + ruleLines.size === lines.length - 1 && lines.at(-1) === "";
  const ranges =
    addedLineBreak && areLast
      ? [new vscode.Range(first - 1, lines[first - 1].length, lines.length - 1, 0)]
      : [...ruleLines].map((line) => document.lineAt(line).rangeIncludingLineBreak);
  await applyRuleEdits(document, ranges.map(vscode.TextEdit.delete));
}

/** Applies `edits` and saves the document, unless it already had unsaved changes. */
async function applyRuleEdits(
  document: vscode.TextDocument,
  edits: readonly vscode.TextEdit[],
): Promise<void> {
  if (edits.length === 0) return;
  const wasDirty = document.isDirty;
  await editDocument(document, edits);
  if (!wasDirty && !(await document.save()) && document.isDirty)
    throw new UserError("save-failed", { file: vscode.workspace.asRelativePath(document.uri) });
}
