import { flattenEntries, type Entry } from "../base/entry";
import { CORNER } from "../base/lexer";
import type { ParsedText } from "../import/parsedText";
import { lsFormat } from "../import/programs/lsFormats";
import { MARKDOWN_TABLE } from "../import/tables/markdownTable";
import { isDefiniteName } from "../syntax/content/classifyText";
import { expandNameShorthand } from "../syntax/content/nameLists";
import { hasSlash } from "../syntax/content/rowContent";
import { quoteExcerpt } from "../syntax/lines/textLines";
import { findPathViolation } from "../syntax/nameGrammar";
import { isMarkedAsDirectory, type SyntaxEntry, type SyntaxTree } from "../syntax/syntaxTree";
import { CATEGORY_BY_EXTENSION, getLowerCaseExtension } from "../theme/fileCategories";
import { createCreationError } from "./itemsToCreate";

const FILE_CATEGORIES = ["code", "script", "markup", "styles", "text", "data", "table", "image"];
const OTHER_FILES = /^[A-Z][a-z]+(?<!Pro)file$|\.(?:ya?ml|toml|lock|mod|sql|pdf|docx)$/;
/** Suffixes of directories such as domains and `conf.d`. `feed.xml/` may contain a ROUTE file. */
const DIRECTORY_SUFFIX = /\.(?:d|org|ai|pl|re|res|proto|cl|for|mat|[A-Z]\w*)$/;
const ROUTE = /^(?:route|\+server)\./;
/** A longer drawing was printed from a real directory, in which `chart.js` may be a directory. */
const MAX_HANDWRITTEN_ROWS = 1000;

/**
 * Throws unless a handwritten tree can be created as it was parsed: each name satisfies the name
 * grammar, and the nesting is unambiguous. Formats that quote their names always pass.
 */
export function assertCreatable({ syntaxTree, getUnquotedNames }: ParsedText): void {
  for (const { path, line, isDirectory } of getUnquotedNames?.() ?? []) {
    const violation = findPathViolation(path, isDirectory);
    if (violation)
      throw createCreationError(path, `line ${line + 1} is not a file name: ${violation}`);
  }
  if (syntaxTree && !syntaxTree.printedBy && syntaxTree.entries.length <= MAX_HANDWRITTEN_ROWS)
    assertUnambiguousNesting(syntaxTree);
}

function assertUnambiguousNesting(tree: SyntaxTree): void {
  const isFlat = tree.entries.every(({ indentGuides }) => indentGuides === "");
  tree.entries.forEach((row, index) => {
    if (row.role !== "entry") return;
    const fail = (reason: string, hint: string): never => {
      throw createCreationError(row.name, `in line ${row.line + 1}, ${reason}. ${hint}`);
    };
    const isMarked = hasSlash(row) || isMarkedAsDirectory(tree, row);
    // A project may be called `next.js`.
    const isProject = tree.hasRoot && !row.parent && row.name.endsWith(".js");
    const file = findFileUsedAsParent(row, isMarked || isProject);
    if (file) {
      const hint = "If it is a directory, put it on its own row with a trailing slash";
      fail(`${quoteExcerpt(file)} looks like a file, but has entries under it`, hint);
    }
    const next: SyntaxEntry | undefined = tree.entries[index + 1];
    const isIndented = row.indentGuides.length > (next?.indentGuides.length ?? Infinity) + 2;
    if (!row.parent && !next?.parent && isIndented)
      fail("it is indented, but no directory is above it", "Paste the whole tree");
    const isFollowed = CORNER.test(row.branch) && next?.branch && next.parent === row.parent;
    if (isFlat && isMarked && isFollowed) {
      const hint = "Indent that row, or start this one with ├──";
      fail("it has a last branch, so the next row may be inside it or beside it", hint);
    }
  });
}

/** Returns a file name that is used as a parent: `a.ts` with children, or in `a.ts/b.ts`. */
function findFileUsedAsParent(
  { name, children }: SyntaxEntry,
  isDirectory: boolean,
): string | undefined {
  const parts = name.split("/");
  const isPair =
    parts.length === 2 && parts.every(isFileName) && expandNameShorthand(name).length === 1;
  const [file, inside] = isPair
    ? parts
    : [parts[parts.length - 1], isDirectory ? undefined : children[0]?.name];
  return inside !== undefined && isFileName(file) && !ROUTE.test(inside) ? file : undefined;
}

function isFileName(name: string): boolean {
  if (OTHER_FILES.test(name)) return true;
  const category =
    name.lastIndexOf(".") > 0 && CATEGORY_BY_EXTENSION.get(getLowerCaseExtension(name));
  return FILE_CATEGORIES.includes(category || "") && !DIRECTORY_SUFFIX.test(name);
}

/** Other names that start with a dot are as often directories: `.github`, `.vscode`. */
const DOTFILE =
  /^\.(?:env|DS_Store|\w*(?:rc|ignore|config|keep|attributes|modules|access|profile|version)|\w+-\w+)$/;
const DIRECTORY_NAME =
  /^(?!(?:gradlew|mvnw|configure|artisan|_headers|_redirects)$)[a-z_.([@][^.]+$/;
const SCRIPT_DIRECTORY = /^(?:s?bin|scripts?|\.husky|\.githooks|debian)$/;
const FORMATS_WITHOUT_KINDS = [lsFormat.name, MARKDOWN_TABLE];

/** Returns the entries that are files only because they have no slash and no children. */
export function findAmbiguousFiles(parsed: ParsedText): Set<Entry> {
  const { roots, isExact, program, syntaxTree } = parsed;
  const isKnown = isExact || (program !== undefined && !FORMATS_WITHOUT_KINDS.includes(program));
  if (isKnown || syntaxTree?.printedBy === "windows") return new Set();
  const isAmbiguous = (name: string): boolean =>
    name.lastIndexOf(".") === 0 ? !DOTFILE.test(name) : !isDefiniteName(name);
  const files = flattenEntries(roots).filter(({ kind }) => kind === "file");
  return new Set(files.filter(({ name }) => isAmbiguous(name.slice(name.lastIndexOf("/") + 1))));
}

/**
 * In a handwritten tree that marks no directory with a slash or an icon, changes each ambiguous
 * lower-case name such as `components` to a directory. Scripts, which usually have no extension,
 * stay files.
 */
export function inferEmptyDirectories(parsed: ParsedText): void {
  const { syntaxTree } = parsed;
  if (!syntaxTree || syntaxTree.summary) return;
  const isMarked = (row: SyntaxEntry): boolean =>
    (row.parent !== undefined || !syntaxTree.hasRoot) &&
    (hasSlash(row) || isMarkedAsDirectory(syntaxTree, row));
  if (syntaxTree.entries.some(isMarked)) return;
  const ambiguous = findAmbiguousFiles(parsed);
  for (const parent of flattenEntries(parsed.roots)) {
    if (SCRIPT_DIRECTORY.test(parent.name)) continue;
    for (const entry of parent.children ?? [])
      if (ambiguous.has(entry) && DIRECTORY_NAME.test(entry.name)) entry.kind = "directory";
  }
}
