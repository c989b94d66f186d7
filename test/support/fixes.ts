import assert from "node:assert/strict";
import {
  applyEdits,
  collectFindings,
  getQuickFixes,
  type CheckOptions,
} from "../../src/core/documents/service";
import { checkDocumentText } from "./documents";

/** What an editor shows for a document, with the cursor on the line that has the ‸. */
export async function getFixesAtCursor(
  directory: string,
  typed: string,
  name?: string,
  more?: Partial<CheckOptions>,
) {
  const text = typed.replace("‸", "");
  const line = typed.slice(0, typed.indexOf("‸")).split("\n").length - 1;
  const checked = await checkDocumentText(directory, text, name, more);
  const findings = await collectFindings(checked);
  const fixes = await getQuickFixes(checked, findings, [line, line]);
  const titles = fixes.map(({ title }) => title);
  const fix = (title: string) => {
    const found = fixes.find((each) => each.title === title);
    assert.ok(found, titles.join());
    return found;
  };
  const after = (title: string) => applyEdits(text, fix(title).edits);
  return { text, checked, findings, fixes, titles, fix, after };
}
