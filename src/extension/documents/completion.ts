import * as vscode from "vscode";
import { withFallback } from "../../core/base/errors";
import * as service from "../../core/documents/service";
import { createBackgroundScheduler } from "../progress";
import {
  documentSelector,
  getTextDocumentFormat,
  isMarkerCandidate,
} from "../workspace/textDocuments";
import { loadDocumentScope, workspaceSnapshot } from "./checkDocument";

/** One typed character, and the closing character that VS Code may add. */
const KEYSTROKE = /^([\S ])[\]`]?$/u;
const ONLY_INDENT = /^[\s>│|]*$/;

const { File, Folder, Property, EnumMember } = vscode.CompletionItemKind;
const ITEM_KINDS = { file: File, directory: Folder, flag: Property, value: EnumMember };

/** The start of the word that last triggered the list, so that Escape keeps the list closed. */
let lastWordKey = "";

/** Completes entry names in a marked tree, and directories and flags in a marker. */
export function registerTreeCompletion(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerCompletionItemProvider(documentSelector, { provideCompletionItems }),
    vscode.workspace.onDidChangeTextDocument(suggestAfterKeystroke),
  );
}

async function provideCompletionItems(
  document: vscode.TextDocument,
  position: vscode.Position,
): Promise<vscode.CompletionItem[] | undefined> {
  const list = await withFallback(computeList(document, position), undefined);
  return list?.items.map(({ label, insertText, kind, value, help }, index) => ({
    label: { label, detail: value && ` ${value}` },
    kind: ITEM_KINDS[kind],
    documentation: help && new vscode.MarkdownString(help),
    sortText: String(index).padStart(7, "0"),
    insertText,
    range: new vscode.Range(position.with({ character: list.start }), position),
  }));
}

/**
 * Opens the list if an item starts with the word that is being typed. Trigger characters would also
 * fire in prose, where VS Code suggests words if one starts before the empty response arrives.
 */
async function suggestAfterKeystroke(event: vscode.TextDocumentChangeEvent): Promise<void> {
  const { document, contentChanges, reason } = event;
  const character = contentChanges.length === 1 && KEYSTROKE.exec(contentChanges[0].text)?.[1];
  if (!character || reason !== undefined) return;
  const { version } = document;
  const position = contentChanges[0].range.start.translate(0, character.length);
  const linePrefix = document.lineAt(position).text.slice(0, position.character);
  if (ONLY_INDENT.test(linePrefix)) return;
  const list = await withFallback(computeList(document, position), undefined);
  if (list === undefined || document.version !== version) return;
  const word = linePrefix.slice(list.start).toLowerCase();
  const wordKey = `${document.uri.toString()} ${position.line} ${list.start}`;
  const hasMatch = list.items.some(
    ({ label }) => label.length > word.length && label.toLowerCase().startsWith(word),
  );
  if (!hasMatch || (wordKey === lastWordKey && word.length > 1)) return;
  if (vscode.window.activeTextEditor?.document !== document) return;
  if (!vscode.workspace.getConfiguration("editor", document).suggestOnTriggerCharacters) return;
  // The list of the previous word may still be open, as after the slash of a directory name.
  if (wordKey !== lastWordKey) void vscode.commands.executeCommand("hideSuggestWidget");
  lastWordKey = wordKey;
  await vscode.commands.executeCommand("editor.action.triggerSuggest", { auto: true });
}

async function computeList(
  document: vscode.TextDocument,
  { line, character: column }: vscode.Position,
): ReturnType<typeof service.getDocumentCompletions> {
  if (!isMarkerCandidate(document)) return undefined;
  const source = { text: document.getText(), format: getTextDocumentFormat(document) };
  const scheduler = createBackgroundScheduler();
  const scope = await loadDocumentScope(document.uri, scheduler, workspaceSnapshot.current);
  return service.getDocumentCompletions(new service.ProjectIndex(scope), source, { line, column });
}
