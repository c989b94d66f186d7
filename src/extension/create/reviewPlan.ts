import * as vscode from "vscode";
import { isDirectory, type Entry } from "../../core/base/entry";
import { formatCount } from "../../core/base/text";
import { findAmbiguousFiles } from "../../core/create/ambiguity";
import { describeItems, formatItemPath, type CreationPlan } from "../../core/create/creationPlan";
import {
  getRootDirectoryName,
  isTargetRoot,
  type CreationItem,
} from "../../core/create/itemsToCreate";
import { describeSkippedLines } from "../../core/import/parsedText";
import { escapeUnprintable } from "../../core/render/escape";
import { escapeLabel, waitForPick } from "../commands";
import type { TreeInput } from "../editTree/textAtCursor";
import { showLinesInEditor } from "../workspace/textDocuments";
import { getUriName } from "../workspace/uris";

/** A row of the quick pick. Only one with `run` can be accepted. */
type Choice = vscode.QuickPickItem & { run?(): unknown; entry?: Entry };

const MAX_SECTION_ROWS = 500;

/**
 * Shows the plan for a tree until the user accepts or cancels it, and returns the accepted plan.
 * Changes the `kind` of the ambiguous entries that the user corrects.
 */
export async function reviewPlan<Plan extends CreationPlan>(
  { parsed, description }: TreeInput,
  directory: vscode.Uri,
  createPlan: (directory: vscode.Uri, withRoots: boolean) => Promise<Plan>,
): Promise<Plan | undefined> {
  const [root, secondRoot] = parsed.roots;
  const hasRoot = parsed.syntaxTree && !secondRoot && !isTargetRoot(root) && root.children;
  const rootName = hasRoot ? getRootDirectoryName(root) : undefined;
  const ambiguousEntries = findAmbiguousFiles(parsed);
  const notes = [...describeSkippedLines(parsed.skippedLines), ...parsed.notes];
  // A tree whose root is `shop/`, created in `shop`, fills that directory.
  let withRoots = rootName !== getUriName(directory);
  const chooseDirectory = async (): Promise<void> => {
    directory = (await askForTargetDirectory(directory)) ?? directory;
    withRoots = rootName !== getUriName(directory);
  };

  let [choice, isAccepted]: [Choice | undefined, boolean] = [undefined, false];
  while (!isAccepted) {
    const { newItems, existingItems, skippedPaths } = await createPlan(directory, withRoots);
    const isAmbiguous = (item: CreationItem): item is Required<CreationItem> =>
      !!item.entry &&
      ambiguousEntries.has(item.entry) &&
      item.isDirectory === isDirectory(item.entry);
    const ambiguousItems = newItems.filter(isAmbiguous);
    const certainItems = newItems.filter((item) => !isAmbiguous(item));
    const guessedFiles = ambiguousItems.filter((item) => !item.isDirectory);
    const actions: Choice[] = [];
    if (newItems.length > 0)
      actions.push(
        createRow("check", `Create ${describeItems(newItems)}`, () => (isAccepted = true)),
      );
    if (guessedFiles.length > 1) {
      const text = `Make Directories of All ${formatCount(guessedFiles.length, "Guessed File")}`;
      actions.push(createRow("new-folder", text, () => guessedFiles.forEach(toggleKind)));
    }
    actions.push(createRow("folder-opened", "Choose Another Directory…", chooseDirectory));
    if (hasRoot) {
      const text = `${withRoots ? "Omit" : "Also Create"} the Root Directory, ${rootName}`;
      actions.push(createRow("root-folder", text, () => (withRoots = !withRoots)));
    }
    if (newItems.length > MAX_SECTION_ROWS) {
      const text = `Show All ${formatCount(newItems.length, "Path")} in an Editor`;
      actions.push(createRow("list-flat", text, () => showPaths(newItems)));
    }

    const title = `Create Files in ${getUriName(directory)}, from ${description}`;
    const choices = [
      ...actions,
      ...createSection("file or directory?", ambiguousItems, toToggleRow),
      ...createSection("new", certainItems, toItemRow),
      ...createSection("existing, not changed", existingItems, toItemRow),
      ...createSection("skipped", [...notes, ...skippedPaths], toSkippedRow),
    ];
    choice = await askForChoice(title, choices, newItems.length > 0, choice?.entry);
    if (choice === undefined) return undefined;
    await choice.run?.();
  }
  // The directory may have changed during the review, so the plan is computed again.
  return createPlan(directory, withRoots);
}

/** The row of `toggledEntry` keeps the focus. */
function askForChoice(
  title: string,
  choices: Choice[],
  hasNewItems: boolean,
  toggledEntry?: Entry,
): Promise<Choice | undefined> {
  const picker = vscode.window.createQuickPick<Choice>();
  const placeholder = hasNewItems
    ? "Nothing is overwritten. New files are empty."
    : "There is nothing new to create.";
  Object.assign(picker, { title: escapeLabel(title), placeholder, ignoreFocusOut: true });
  picker.items = choices;
  if (toggledEntry) picker.activeItems = choices.filter(({ entry }) => entry === toggledEntry);
  return waitForPick(picker, ({ run }) => run);
}

function toggleKind({ entry, isDirectory }: Required<CreationItem>): void {
  entry.kind = isDirectory ? "file" : "directory";
}

function createSection<T>(label: string, items: T[], toRow: (item: T) => Choice): Choice[] {
  const separator = { label, kind: vscode.QuickPickItemKind.Separator };
  return items.length > 0 ? [separator, ...items.slice(0, MAX_SECTION_ROWS).map(toRow)] : [];
}

function toToggleRow(item: Required<CreationItem>): Choice {
  const description = item.isDirectory
    ? "select to make it a file"
    : "guessed to be a file; select to make it a directory";
  return { ...toItemRow(item), description, entry: item.entry, run: () => toggleKind(item) };
}

function toItemRow(item: CreationItem): Choice {
  return createRow(item.isDirectory ? "folder" : "file", formatItemPath(item));
}

function toSkippedRow(text: string): Choice {
  return createRow("circle-slash", text);
}

function createRow(icon: string, text: string, run?: Choice["run"]): Choice {
  return { label: `$(${icon}) ${escapeLabel(escapeUnprintable(text))}`, run };
}

export async function askForTargetDirectory(
  defaultUri?: vscode.Uri,
): Promise<vscode.Uri | undefined> {
  const options = { canSelectFiles: false, canSelectFolders: true, openLabel: "Create Here" };
  return (await vscode.window.showOpenDialog({ ...options, defaultUri }))?.[0];
}

export async function showPaths(items: readonly CreationItem[]): Promise<void> {
  await showLinesInEditor(items.map((item) => escapeUnprintable(formatItemPath(item))));
}
