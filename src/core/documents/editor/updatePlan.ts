import { formatCount } from "../../base/text";
import type { Adoption } from "../adopt/adoptTrees";
import type { CheckedBlock } from "../block";
import type { CheckedDocument } from "../checkTrees";
import { isUserText } from "../edit/removedText";
import { deduplicateEdits, mapLineThroughEdits, type TextEdit } from "../edit/textEdits";
import { collectFindings, type Finding } from "../finding";
import { createBlockReports, type Report } from "../report";

/** The edits that update a document's marked trees, and the messages for the user. */
export interface UpdatePlan {
  edits: TextEdit[];
  /** The number of trees that change. */
  treeCount: number;
  /** The update's changes, then the unresolved rows that it leaves. */
  reports: Report[];
  /** The trees that cannot be updated. */
  errors: Report[];
  /** In an adoption: the trees that got no marker. */
  skipped?: Report[];
  /** In an adoption: the rows that need a manual edit. Lines refer to the text before `edits`. */
  unresolved?: Report[];
}

export async function createUpdatePlan(
  checked: CheckedDocument,
  blocks = checked.blocks,
): Promise<UpdatePlan> {
  const changed = blocks.filter(({ edits }) => edits.length > 0);
  const edits = deduplicateEdits(changed.flatMap((block) => block.edits));
  const findings = await collectFindings({ ...checked, blocks, unmarked: [], stalePaths: [] });
  const createReports = (expectedCode: Finding["code"]): Report[] =>
    findings
      .filter(({ code }) => code === expectedCode)
      .map(({ line, message, sure }) => ({
        line: mapLineThroughEdits(edits, line),
        text: message,
        isWarning: sure,
      }));
  const reports = [...changed.flatMap(createBlockReports), ...createReports("unknown")];
  return { edits, treeCount: changed.length, reports, errors: createReports("marker") };
}

export function createAdoptionPlan(adoption: Adoption): UpdatePlan {
  const { edits, adopted, skipped, reports, remainingFindings } = adoption;
  const createReport = (line: number, text: string): Report => ({ line, text, isWarning: false });
  return {
    edits,
    treeCount: adopted.length,
    errors: [],
    reports: [
      ...adopted.map(({ line, marker }) => createReport(line, `Added the marker ${marker}`)),
      ...reports,
    ],
    unresolved: remainingFindings.map(({ line, message }) => createReport(line, message)),
    skipped: skipped.map(({ line, message }) =>
      createReport(mapLineThroughEdits(edits, line), message),
    ),
  };
}

/** Returns the title of the update action, which warns of the comments that it would remove. */
export function formatUpdateTitle({ removedTexts }: CheckedBlock): string {
  const { length } = removedTexts.filter(isUserText);
  return `Update Tree${length > 0 ? ` (drops ${formatCount(length, "comment")})` : ""}`;
}
