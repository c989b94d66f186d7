import type { WalkOptions } from "../../src/core/options/walkOptions";
import { prepareTree } from "../../src/core/walk/prepareTree";
import { AdjustedTree } from "../../src/extension/preview/adjustedTree";
import { NO_ADJUSTMENTS, type Adjustments } from "../../src/extension/preview/adjustments";
import { PreviewLines } from "../../src/extension/preview/previewLines";
import { createWalkOptions } from "./engine";

/** Renders the preview of a real directory without an editor. */
export async function renderPreview(
  directory: string,
  changes: Partial<Adjustments>,
  overrides: Partial<WalkOptions> = {},
) {
  const adjustments = { ...NO_ADJUSTMENTS, ...changes };
  const walkOptions = createWalkOptions(directory, adjustments.options, overrides);
  const tree = new AdjustedTree(adjustments);
  const root = await prepareTree(tree.adjustWalkOptions(walkOptions, ""));
  const result = await tree.render([root], walkOptions, walkOptions.scheduler);
  const lineIndex = await new PreviewLines(result, tree).build(walkOptions.scheduler);
  const notes = await tree.getOmissionNotes(result);
  return {
    text: result.text,
    tree,
    lineIndex,
    notes,
    applied: tree.getAppliedAdjustments(result),
  };
}
