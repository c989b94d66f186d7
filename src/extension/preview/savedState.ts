import * as vscode from "vscode";
import * as z from "zod/mini";
import { UserError } from "../../core/base/errors";
import { withPathRenamed } from "../../core/options/pathSelection";
import { readOptions } from "../../core/options/readSettings";
import { applyRenamesToUri, getRelativeUriPath, joinUri } from "../workspace/uris";
import { MARKS, NO_ADJUSTMENTS } from "./adjustments";
import type { PreviewState } from "./session";

const savedPart = z.object({
  uri: z.string(),
  picks: z.optional(z.array(z.tuple([z.string(), z.boolean()]))),
  obeysFilters: z.optional(z.boolean()),
});
const paths = z._default(z.array(z.string()), []);
const savedPreview = z.object({
  uri: z.string(),
  parts: z.array(savedPart).check(z.minLength(1)),
  notDrawn: z.optional(z.array(z.tuple([z.string(), z.number()]))),
  options: z.looseObject({}),
  ...{ folded: paths, opened: paths, leftOut: paths, undescribed: paths },
});

/** Returns the data that the webview persists, which omits the comments. */
export function serializeState({ target, adjustments }: PreviewState): object {
  const parts = target.parts.map((part): z.infer<typeof savedPart> => ({
    uri: part.uri.toString(),
    picks: part.selection && [...part.selection],
    obeysFilters: part.filtersSelection === true,
  }));
  const notDrawn = [...(target.omitted ?? [])];
  return { uri: target.uri.toString(), parts, notDrawn, ...adjustments, comments: undefined };
}

/** Parses the persisted state of the webview. Throws a UserError if it is malformed. */
export function parseSavedState(state: unknown): PreviewState {
  const { data } = z.object({ saved: savedPreview }).safeParse(state);
  if (data === undefined) throw new UserError("preview-restore-failed");
  const { uri, parts: savedParts, notDrawn, options, ...marks } = data.saved;
  const parts = savedParts.map((part) => ({
    uri: vscode.Uri.parse(part.uri, true),
    selection: part.picks && new Map(part.picks),
    filtersSelection: part.obeysFilters,
  }));
  return {
    target: { uri: vscode.Uri.parse(uri, true), parts, omitted: new Map(notDrawn) },
    adjustments: { ...NO_ADJUSTMENTS, ...marks, options: readOptions(options) },
  };
}

/** Applies `renames` to the root, the selections and the marks. Comments move separately. */
export function applyRenamesToPreview(
  { target, adjustments }: PreviewState,
  renames: vscode.FileRenameEvent["files"],
): PreviewState {
  const uri = applyRenamesToUri(target.uri, renames);
  const renamePath = (path: string): string | string[] =>
    getRelativeUriPath(uri, applyRenamesToUri(joinUri(target.uri, path), renames)) ?? [];
  const parts = target.parts.map((part) => {
    let { selection } = part;
    for (const { oldUri, newUri } of renames) {
      const oldPath = getRelativeUriPath(part.uri, oldUri);
      const newPath = getRelativeUriPath(part.uri, newUri);
      if (selection && oldPath && newPath) selection = withPathRenamed(selection, oldPath, newPath);
    }
    return { ...part, uri: applyRenamesToUri(part.uri, renames), selection };
  });
  const renamed = { ...adjustments };
  for (const mark of MARKS) renamed[mark] = adjustments[mark].flatMap(renamePath);
  return { target: { ...target, uri, parts }, adjustments: renamed };
}
