import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { splitLines } from "../../core/base/text";
import { AmbiguousFormatError } from "../../core/import/detectFormat";
import * as inputs from "../../core/import/find/inputCandidates";
import { extractLineRange, parsePastedText } from "../../core/import/find/treeRanges";
import type { ParsedText, ParseTextOptions } from "../../core/import/parsedText";
import { parseText } from "../../core/import/parseText";
import { escapeUnprintable } from "../../core/render/escape";
import { getLineIndex, ParseError } from "../../core/syntax/lines/textLines";
import { escapeLabel } from "../commands";
import { isMarkdown } from "../workspace/textDocuments";
import { checkEditorLineCount } from "./treesInDocument";

/** The parsed input of a command. */
export interface TreeInput {
  parsed: ParsedText;
  /** The editor whose lines were read. Undefined for the clipboard. */
  editor?: vscode.TextEditor;
  /** For example, "lines 3 to 12 of the clipboard". */
  description: string;
}

interface TreeInputOptions {
  rules: ParseTextOptions;
  /** `anywhere` also accepts a tree far from the cursor, and `document` ignores the cursor. */
  search?: "anywhere" | "document";
}

/** The number of lines that are searched on each side of the cursor. */
const SEARCH_RADIUS = 200_000;
const FORMAT_CHOICES = [
  { label: "One path on each line", from: "paths" },
  { label: "A directory and a file on each line", from: "pairs" },
] as const;

/** Parses the selection, the tree at the cursor or the clipboard. Undefined if the user cancels. */
export async function readTreeInput(
  editor: vscode.TextEditor | undefined,
  options: TreeInputOptions,
): Promise<TreeInput | undefined> {
  const { candidates, isUnambiguous } = await findCandidates(editor, options);
  const chosen = isUnambiguous ? candidates[0] : await promptForCandidate(candidates, editor);
  const parsed = chosen && (await parseCandidate(chosen, options.rules));
  if (!chosen || !parsed) return undefined;
  if (parsed.roots.length === 0) throw new UserError("no-tree-in-selection");
  const description = describeLines({ ...chosen, first: parsed.firstLine, last: parsed.lastLine });
  return { parsed, editor: chosen.source === "document" ? editor : undefined, description };
}

function describeLines({ source, first, last }: inputs.InputCandidate): string {
  const range = first === last ? `line ${first + 1}` : `lines ${first + 1} to ${last + 1}`;
  return source === "clipboard" ? `${range} of the clipboard` : range;
}

/** Reveals the lines `first` to `last`, and highlights them until the result is disposed. */
export function highlightLines(
  editor: vscode.TextEditor,
  first: number,
  last: number,
): vscode.Disposable {
  const decoration = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.inactiveSelectionBackground"),
  });
  const range = new vscode.Range(first, 0, last, 0);
  editor.setDecorations(decoration, [range]);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  return decoration;
}

async function findCandidates(
  editor: vscode.TextEditor | undefined,
  { rules, search }: TreeInputOptions,
): Promise<inputs.InputCandidates> {
  if (editor === undefined) return inputs.findInputInClipboard(await readClipboard(), rules);
  const { document, selection } = editor;
  const { start, end } = selection;
  const lines = splitLines(document.getText());
  if (selection.isEmpty && document.languageId !== "tree") {
    const otherType = document.languageId === "plaintext" ? "text" : "code";
    const [type, cursor] = [isMarkdown(document) ? "markdown" : otherType, start.line] as const;
    lines.fill("", 0, Math.max(0, cursor - SEARCH_RADIUS)).splice(cursor + SEARCH_RADIUS + 1);
    const findInput = search === "document" ? inputs.findInputInDocument : inputs.findInputAtCursor;
    return findInput(
      { lines, type, cursor, readClipboard, searchesWholeDocument: !!search },
      rules,
    );
  }
  const [first, last] = selection.isEmpty
    ? [0, lines.length - 1]
    : [start.line, end.character === 0 ? end.line - 1 : end.line];
  const text = extractLineRange(lines, { first, last });
  if (text.trim() === "") return findCandidates(undefined, { rules });
  return { candidates: [{ source: "document", first, last, text }], isUnambiguous: true };
}

async function readClipboard(): Promise<string> {
  const text = await vscode.env.clipboard.readText();
  checkEditorLineCount(getLineIndex(text, text.length));
  return text;
}

async function promptForCandidate(
  candidates: readonly inputs.InputCandidate[],
  editor: vscode.TextEditor | undefined,
): Promise<inputs.InputCandidate | undefined> {
  const items = candidates.map((candidate) => ({
    candidate,
    label: escapeLabel(escapeUnprintable(splitLines(candidate.text.trimStart().slice(0, 200))[0])),
    description: describeLines(candidate),
  }));
  let highlight: vscode.Disposable | undefined;
  const chosen = await vscode.window.showQuickPick(items, {
    placeHolder: "Select the text to use",
    onDidSelectItem({ candidate: { source, first, last } }: (typeof items)[number]) {
      highlight?.dispose();
      if (editor && source === "document") highlight = highlightLines(editor, first, last);
    },
  });
  highlight?.dispose();
  return chosen?.candidate;
}

/** Replaces the hint to use `--from`, which is a flag of the command only. */
function withEditorHint(error: ParseError): ParseError {
  if (error.code !== "invalid-file-name") return error;
  const { name, reason } = error.data as { name: string; reason: string };
  const hint = "Correct the line, or select or copy only the tree.";
  return new ParseError(error.line, error.code, { name, reason, hint });
}

/** Prompts for the format if the text could be paths or pairs. */
async function parseCandidate(
  { source, first, last, text }: inputs.InputCandidate,
  rules: ParseTextOptions,
): Promise<ParsedText | undefined> {
  checkEditorLineCount(last - first + 1);
  try {
    return parsePastedText(text, rules);
  } catch (error) {
    if (error instanceof AmbiguousFormatError) {
      const placeHolder = "Select the format of the text";
      const chosen = await vscode.window.showQuickPick(FORMAT_CHOICES, { placeHolder });
      return chosen && parseText(text, chosen.from);
    }
    if (!(error instanceof ParseError)) throw error;
    const cause = withEditorHint(error);
    throw source === "clipboard" ? new UserError("clipboard-parse-failed", { cause }) : cause;
  }
}
