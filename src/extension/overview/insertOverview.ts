import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { createProjectOverview } from "../../core/summarize/overview/projectOverview";
import { showStatus } from "../commands";
import { addBlankLines, insertLines, canInsertOverview } from "../copy/insertTree";
import { loadDocumentScope, requireEncodable } from "../documents/checkDocument";
import { withProgress } from "../progress";
import { getTextDocumentFormat, showActiveDocument } from "../workspace/textDocuments";

/** The last line of a heading below the title, in Markdown, AsciiDoc or reStructuredText. */
const SECTION_HEADING = /^(?:#{2,6} |={2,6} |[-~^]{4,}$)/;

/** Inserts a marked tree of the document's project at the cursor, under a heading if it has none. */
export async function insertOverview(): Promise<void> {
  const editor = await showActiveDocument();
  if (editor === undefined || !canInsertOverview(editor))
    throw new UserError("invalid-overview-position");
  const { document } = editor;
  const format = getTextDocumentFormat(document);
  const overview = await withProgress("Rendering the overview", async (scheduler) => {
    const scope = await loadDocumentScope(document.uri, scheduler);
    return createProjectOverview(scope, format);
  });
  const { start } = editor.selection;
  const textAbove = document.getText(new vscode.Range(0, 0, start.line, start.character));
  const hasHeading = SECTION_HEADING.test(textAbove.trimEnd().split("\n").at(-1) ?? "");
  const text = hasHeading
    ? overview
    : `${format.formatHeading("Project structure")}\n\n${overview}`;
  await requireEncodable(document, [{ text }]);
  await insertLines(editor, addBlankLines(document, editor.selection, text));
  const end = start.translate(text.split("\n").length);
  // Of a range that is taller than the editor, the start is shown.
  editor.revealRange(
    new vscode.Range(start, end),
    vscode.TextEditorRevealType.InCenterIfOutsideViewport,
  );
  showStatus("$(check) Inserted a project overview. You can edit its rows and comments.");
}
