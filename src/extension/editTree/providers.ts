// The folding, symbol, link and formatting providers of the `tree` language and of `tree` fences.
import * as vscode from "vscode";
import { getRelativePath } from "../../core/base/paths";
import { DirectoryIndex, resolveTreeLinks } from "../../core/documents/service";
import { restyleSyntaxTree } from "../../core/import/convertText";
import { escapeUnprintable } from "../../core/render/escape";
import * as content from "../../core/syntax/content/rowContent";
import { formatSyntaxTree } from "../../core/syntax/edit/lineStyle";
import * as syntax from "../../core/syntax/syntaxTree";
import { showError } from "../commands";
import { createErrorLogger } from "../log";
import { runCancellable } from "../progress";
import { getConfiguredOptions } from "../settings/currentSettings";
import { resolveFileSystem } from "../workspace/fileSystems";
import { getOpenedTree } from "../workspace/openedTrees";
import { toLineRange } from "../workspace/textDocuments";
import { findInWorkspace, getParentUri, getWorkspaceUris, joinUri } from "../workspace/uris";
import {
  computeLineEdits,
  getDocumentTrees,
  getEntryLines,
  parseTreeDocument,
} from "./treesInDocument";

/** VS Code traverses symbols recursively. */
const MAX_SYMBOL_DEPTH = 100;

export function registerTreeProviders(): vscode.Disposable {
  const { languages } = vscode;
  const [selector, label] = [["tree", "markdown"], "Trees"];
  return vscode.Disposable.from(
    languages.registerFoldingRangeProvider(selector, { provideFoldingRanges }),
    languages.registerDocumentSymbolProvider(selector, { provideDocumentSymbols }, { label }),
    languages.registerDocumentLinkProvider(selector, { provideDocumentLinks }),
    // A second formatter for Markdown would make VS Code prompt for a default formatter.
    languages.registerDocumentFormattingEditProvider("tree", { provideDocumentFormattingEdits }),
  );
}

/** Returns the last line of the subtree of `entry`. */
function getSubtreeEndLine(entry: syntax.SyntaxEntry): number {
  while (entry.children.length > 0) entry = entry.children[entry.children.length - 1];
  return syntax.getEntryEndLine(entry);
}

function provideFoldingRanges(document: vscode.TextDocument): vscode.FoldingRange[] {
  return getDocumentTrees(document).flatMap(({ firstLine, tree }) =>
    tree.entries
      .filter(({ children }) => children.length > 0)
      .map((entry) => ({
        start: firstLine + entry.line,
        end: firstLine + getSubtreeEndLine(entry),
      })),
  );
}

function provideDocumentSymbols(document: vscode.TextDocument): vscode.DocumentSymbol[] {
  return getDocumentTrees(document).flatMap(({ firstLine, lines, tree }) => {
    const toSymbols = (entry: syntax.SyntaxEntry, depth: number): vscode.DocumentSymbol[] => {
      if (entry.role === "elision" || depth > MAX_SYMBOL_DEPTH) return [];
      const [line, endLine] = [firstLine + entry.line, getSubtreeEndLine(entry)];
      const name = content.unescapeRowName(entry, tree.style === "markdown");
      const isDirectory =
        content.hasSlash(entry) ||
        entry.children.length > 0 ||
        syntax.isMarkedAsDirectory(tree, entry);
      const symbol = new vscode.DocumentSymbol(
        escapeUnprintable(name).trim() || content.getLabelText(entry),
        content.getCommentText(entry),
        isDirectory ? vscode.SymbolKind.Package : vscode.SymbolKind.File,
        new vscode.Range(line, 0, firstLine + endLine, lines[endLine].length),
        toLineRange({ ...syntax.getNameRange(entry), line }),
      );
      symbol.children = entry.children.flatMap((child) => toSymbols(child, depth + 1));
      return [symbol];
    };
    return tree.roots.flatMap((root) => toSymbols(root, 0));
  });
}

/** Returns a link for each name whose file exists. */
function provideDocumentLinks(
  document: vscode.TextDocument,
  token: vscode.CancellationToken,
): Promise<vscode.DocumentLink[] | undefined> {
  return runCancellable({ token }, async (scheduler) => {
    const isRestricted = !vscode.workspace.isTrusted;
    const directories = await Promise.all(
      listCandidateRoots(document).map(async (uri) => ({
        uri,
        files: new DirectoryIndex(await resolveFileSystem(uri), scheduler, isRestricted),
      })),
    );
    const links: vscode.DocumentLink[] = [];
    for (const { firstLine, tree } of getDocumentTrees(document)) {
      const resolved = await resolveTreeLinks(tree, directories);
      if (!resolved) continue;
      const { uri, files } = resolved.directory;
      for (const { line, start, end, absolutePath } of resolved.links) {
        const range = new vscode.Range(firstLine + line, start, firstLine + line, end);
        const target = joinUri(uri, getRelativePath(files.scope.directory, absolutePath) ?? "");
        links.push({ range, target, tooltip: "Open file" });
      }
    }
    return links;
  }).catch(createErrorLogger(`Linking entries in ${document.uri.path}`));
}

/** Returns the directories that a tree in `document` may describe. */
function listCandidateRoots(document: vscode.TextDocument): vscode.Uri[] {
  const openedTree = getOpenedTree(document);
  if (openedTree) return [openedTree.target.uri];
  if (document.isUntitled) return getWorkspaceUris();
  const workspaceFolder = findInWorkspace(document.uri)?.directory;
  if (workspaceFolder) return [getParentUri(document.uri), workspaceFolder];
  return vscode.workspace.isTrusted ? [getParentUri(document.uri)] : [];
}

/** Formats a tree in its own style, or an indented outline in the configured style. */
function provideDocumentFormattingEdits(document: vscode.TextDocument): vscode.TextEdit[] {
  try {
    const parsed = parseTreeDocument(document);
    const { tree } = parsed;
    if (tree.entries.length === 0) return [];
    const isOutline = tree.style === "indent" && tree.entries.some(({ parent }) => parent);
    const restyled = isOutline
      ? restyleSyntaxTree(tree, getConfiguredOptions(document.uri), tree.margin)
      : undefined;
    const lines = restyled ?? formatSyntaxTree(tree).map((row) => syntax.printRow(row).trimEnd());
    return computeLineEdits(document, getEntryLines(parsed), lines);
  } catch (error) {
    showError(error, "Formatting");
    return [];
  }
}
