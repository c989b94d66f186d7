import * as vscode from "vscode";
import { isDirectory, isTraversed, type Entry } from "../../core/base/entry";
import { join } from "../../core/base/paths";
import { formatCount } from "../../core/base/text";
import { patternType } from "../../core/options/valueTypes";
import { compileSearch } from "../../core/walk/filter/search";
import { findDecidingGlob } from "../../core/walk/filter/userGlobs";
import { escapeNotification } from "../commands";
import { getUnmatchedPatternWarnings } from "../render/editorSetup";
import { Debouncer } from "../workspace/fileWatchers";
import type { DirectoryListing } from "./directoryListing";
import type { SidebarState } from "./sidebarState";

export interface FilterMatches {
  /** Such as "3 matches". */
  count: string;
  /** One warning for each pattern that matches nothing. */
  warnings: string[];
}

/** Counts the matches of `filter` in all workspace folders, including collapsed directories. */
export async function findMatches(
  listings: readonly DirectoryListing[],
  filter: string,
): Promise<FilterMatches> {
  const globs = compileSearch(filter);
  const onlyExcludes = globs.every((glob) => glob.isNegated || glob.isWholeList);
  const trees = await Promise.all(
    listings.map(async (listing) => (await listing.getSnapshot()).tree),
  );
  // An entry of a nested workspace folder has two rows, but counts as one match.
  const matches = new Set<string>();
  for (const tree of trees) {
    const { scheduler, rootPath } = tree.request;
    const directories: [string, Entry][] = [["", tree.root]];
    for (const [parentPath, directory] of directories) {
      for (const entry of await tree.getChildren(directory)) {
        if (entry.kind === "elision") continue;
        const path = join(parentPath, entry.name);
        if (onlyExcludes ? !isDirectory(entry) : findDecidingGlob(globs, path, isDirectory(entry)))
          matches.add(join(rootPath, path));
        if (isTraversed(entry)) directories.push([path, entry]);
        if (scheduler.shouldYield()) await scheduler.yield();
      }
    }
  }
  const { options, scheduler } = trees[0].request;
  const target = { uri: listings[0].uri, parts: listings, options };
  return {
    count: formatCount(matches.size, "match", "matches"),
    warnings: await getUnmatchedPatternWarnings(target, { filter }, scheduler),
  };
}

/** Shows an input box that applies the filter on each change. Escape restores the old one. */
export async function askForFilter(
  state: SidebarState,
  getMatches: () => Promise<FilterMatches | undefined>,
): Promise<void> {
  const { Info, Warning } = vscode.InputBoxValidationSeverity;
  const previousFilter = state.overrides.filter;
  const box = vscode.window.createInputBox();
  box.title = "Filter the Sidebar";
  box.prompt = "Part of a name, or a glob such as *.test.ts. Separate several with commas.";
  box.value = previousFilter ?? "";
  const isValid = (): boolean => patternType.parse(box.value) !== undefined;
  const debouncer = new Debouncer(() => void (isValid() && applyFilter(box.value)));
  const applyFilter = async (text: string): Promise<void> => {
    state.override({ filter: text.trim() || undefined });
    const matches = await getMatches();
    if (matches === undefined || box.value !== text) return;
    box.validationMessage = {
      message: escapeNotification([`${matches.count}.`, ...matches.warnings].join(" ")),
      severity: matches.warnings.length > 0 ? Warning : Info,
    };
  };
  box.onDidChangeValue(() => {
    box.validationMessage = isValid() ? undefined : `This must be ${patternType.expected}.`;
    debouncer.schedule();
  });
  const filter = await new Promise<string | undefined>((resolve) => {
    box.onDidAccept(() => isValid() && resolve(box.value.trim()));
    box.onDidHide(() => resolve(previousFilter));
    box.show();
  });
  vscode.Disposable.from(debouncer, box).dispose();
  state.override({ filter: filter || undefined });
}
