import * as vscode from "vscode";
import { joinLines, splitLines } from "../../core/base/text";
import {
  getConversionOptions,
  renderParsedText,
  restyleSyntaxTree,
} from "../../core/import/convertText";
import { describeSkippedLines, type SkippedLine } from "../../core/import/parsedText";
import type { Options } from "../../core/options/optionTable";
import { diffOptions } from "../../core/options/readSettings";
import { styleType } from "../../core/options/rows/formatOptions";
import { isMarkdownStyle } from "../../core/render/styles";
import { showNotification, showStatus } from "../commands";
import { insertLines, isInCodeBlock, toCodeBlock } from "../copy/insertTree";
import { getOutputLanguage } from "../copy/openAsTree";
import { readTreeInput, type TreeInput } from "../editTree/textAtCursor";
import { computeLineEdits } from "../editTree/treesInDocument";
import { withProgress } from "../progress";
import { createEditorRenderSetup } from "../render/editorSetup";
import { getConfiguredOptions } from "../settings/currentSettings";
import { isRecord } from "../settings/editorSettings";
import { applyCommandOptions } from "../settings/presets";
import {
  assertDocumentText,
  editDocument,
  hasKnownFormat,
  isMarkdown,
  showLinesInEditor,
} from "../workspace/textDocuments";

/** The indentation of a Markdown indented code block. */
const CODE_INDENT = /^(?: {4}|\t)\s*$/;

/**
 * Converts the selected text, the block at the cursor or the clipboard to a tree. Asks for the
 * style if `asksForStyle` is set, or if the text already has the configured style.
 */
export async function convertToTree(
  args: readonly unknown[],
  asksForStyle: boolean,
): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const [scope, text] = [editor?.document.uri, editor?.document.getText()];
  const argument = args.filter(isRecord).find((value) => !(value instanceof vscode.Uri));
  const settings = getConfiguredOptions(scope);
  // Converting preserves the text of each row, so a row need not be a file name.
  const rules = { glyphs: settings.glyphs, allowsTextRows: true };
  const input = await readTreeInput(editor, { rules });
  if (input === undefined) return;
  const { parsed } = input;
  const base = getConversionOptions(settings, parsed);
  const requested = applyCommandOptions(base, argument ?? {}, scope);
  const style = asksForStyle ? await askForStyle(requested.style) : requested.style;
  if (style === undefined) return;
  const options = { ...requested, style };

  const margin = input.editor ? parsed.margin : "";
  const changesOnlyStyle =
    Object.keys(diffOptions({ ...options, style: base.style }, base)).length === 0;
  const restyled =
    changesOnlyStyle && parsed.syntaxTree
      ? restyleSyntaxTree(parsed.syntaxTree, options, margin)
      : undefined;
  let lines =
    restyled ??
    (await withProgress("Rendering the tree", async (scheduler) =>
      renderParsedText(parsed, await createEditorRenderSetup(options), scheduler, margin),
    ));
  if (editor === undefined) await showLinesInEditor(lines, getOutputLanguage(options));
  else {
    assertDocumentText(editor.document, text);
    lines = wrapInCodeBlock(editor, input, lines, options);
    if (input.editor === undefined) await insertLines(editor, lines.join("\n"));
    else {
      const edits = computeLineEdits(editor.document, [parsed.firstLine, parsed.lastLine], lines);
      if (edits.length > 0) await editDocument(editor.document, edits);
      else if (!asksForStyle && !argument) return convertToTree(args, true);
    }
    showStatus(`$(check) Converted ${input.description}`);
  }
  // Lines outside the converted range stay in the document, so only removed lines are reported.
  const isRemoved = ({ line }: SkippedLine): boolean =>
    line >= parsed.firstLine && line < parsed.lastLine ? !restyled : !input.editor;
  const notes = [
    ...describeSkippedLines(parsed.skippedLines.filter(isRemoved)),
    ...(restyled ? [] : parsed.notes),
  ];
  if (notes.length > 0) showNotification("Warning", notes.join(" "));
}

async function askForStyle(current: Options["style"]): Promise<Options["style"] | undefined> {
  const items = Object.entries(styleType.choices).map(([label, help]) => ({
    label: label as Options["style"],
    description: help.replaceAll("`", ""),
  }));
  items.sort((a, b) => Number(b.label === current) - Number(a.label === current));
  const prompt = { title: "Convert to Tree", placeHolder: "Which style?" };
  return (await vscode.window.showQuickPick(items, prompt))?.label;
}

/** Wraps `lines` in a code block if the document's markup would render them as one paragraph. */
function wrapInCodeBlock(
  { document, selection }: vscode.TextEditor,
  { editor, parsed }: TreeInput,
  lines: string[],
  options: Options,
): string[] {
  const margin = editor ? parsed.margin : "";
  const range = editor
    ? document.validateRange(
        new vscode.Range(parsed.firstLine, margin.length, parsed.lastLine, Number.MAX_SAFE_INTEGER),
      )
    : selection;
  const isRenderable =
    isMarkdown(document) &&
    (isMarkdownStyle(options.style) || options.fence || CODE_INDENT.test(margin));
  if (!hasKnownFormat(document) || isRenderable || isInCodeBlock(document, range.start))
    return lines;
  const text = joinLines(lines.map((line) => line.slice(margin.length)));
  const blockLines = splitLines(toCodeBlock(document, range, text, options)).slice(0, -1);
  return blockLines.map((line) => (margin + line).trimEnd());
}
