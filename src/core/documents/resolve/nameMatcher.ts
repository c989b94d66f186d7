import { isDirectory } from "../../base/entry";
import { CORNER, hasExtension } from "../../base/lexer";
import {
  getBasename,
  getDirname,
  getRelativePath,
  join,
  resolve,
  stripLeadingSlashes,
} from "../../base/paths";
import { getContentText } from "../../syntax/content/rowContent";
import {
  expandShorthand,
  getNameCandidates,
  getSpeculativeCandidates,
  type NameCandidate,
  type NameCandidates,
  type NameContext,
} from "../../syntax/nameCandidates";
import { getSiblings, type SyntaxEntry, type SyntaxTree } from "../../syntax/syntaxTree";
import { createNameContext, getBlockSyntax } from "../formats/blockSyntax";
import { DOCUMENT_LIMITS } from "../limits";
import { matchesInexactly, stripLastExtension, type ProjectIndex } from "../project/projectIndex";
import { isFound, type NameMatch, type TreeRoot } from "./match";
import { isPossiblePlaceholder } from "./placeholders";

/** Paths that are not looked up in history: patterns, invalid on Windows, and paths such as `..`. */
const PATTERN_OR_ANCESTOR = /[*<>…]|^[./]*$/;
const PLAIN_FILE_NAME = /^[\w./@[\]()-]+$/;
const FILE_PATH = /^[\w./-]+\.[a-z]\w*$/;
const UNDERSCORE_BOLD = /^__(.+)__$/;
/** Further extensions after a name, as in `mixer.h / .cpp`. It captures the first. */
const SUFFIX_LIST = /^ ?[/|+,&] ?(\.[\w.]+)(?: ?[/|+,&] ?\.[\w.]+)*/;

type RowContext = Pick<NameMatch, "row" | "parent">;

/**
 * Enables fast mode, for matching one tree against many directories: each row is parsed once, and
 * only its most likely name candidates are tried.
 */
export type CandidateCache = Map<SyntaxEntry, NameCandidates>;

/** Selects the name candidate of each row that matches an entry. Rows must be passed in text order. */
export class NameMatcher {
  readonly nameContext: NameContext;
  private readonly matchedPaths = new Set<string>();
  private readonly childNamesByRow = new Map<SyntaxEntry | undefined, ReadonlySet<string>>();
  private readonly isMisalignedByParent = new Map<SyntaxEntry | undefined, boolean>();
  private previous: NameMatch | undefined;

  constructor(
    private readonly files: ProjectIndex,
    private readonly tree: SyntaxTree,
    private readonly root: TreeRoot,
    private readonly candidateCache?: CandidateCache,
  ) {
    const mode = candidateCache ? "shortest" : "all";
    this.nameContext = createNameContext(getBlockSyntax(tree), root.isList, mode);
  }

  /** Matches the first name of a row. Returns undefined if the row contains only prose. */
  async matchRow(context: RowContext): Promise<NameMatch | undefined> {
    const match = await this.matchName(context, this.getCandidates(context.row), true);
    if (match === undefined) return undefined;
    if (!this.root.findRenderedEntries) match.name = await this.includeSuffixes(match);
    this.matchedPaths.add(match.absolutePath);
    return (this.previous = match);
  }

  /** Matches the best of `candidates`: one on disk, else one in history, else the fallback. */
  async matchName(
    context: RowContext,
    candidates: NameCandidates,
    isFirstName = false,
  ): Promise<NameMatch | undefined> {
    const fallback = [candidates.fallback].find(isWithinLengthLimit);
    const ranked = candidates.ranked.filter(isWithinLengthLimit);
    const match = await this.findOnDisk(context, ranked, fallback);
    if (match) return match;
    const extra = isFirstName && fallback ? this.getExtraCandidates(context.row, fallback) : [];
    return (
      (await this.findOnDisk(context, extra, fallback)) ??
      (await this.findInHistory(context, [fallback ?? [], ranked, extra].flat())) ??
      (fallback && this.classifyMissingName(context, selectMissingName(fallback, ranked)))
    );
  }

  /** Returns the fallback names of the children of `parent`, or of the top-level rows. */
  getChildNames(parent: SyntaxEntry | undefined): ReadonlySet<string> {
    let names = this.childNamesByRow.get(parent);
    if (names === undefined) {
      const rows = (parent?.children ?? this.tree.roots).filter(({ role }) => role === "entry");
      names = new Set(rows.flatMap((row) => this.getCandidates(row).fallback?.path ?? []));
      this.childNamesByRow.set(parent, names);
    }
    return names;
  }

  /** Parses `mixer.h / .cpp` as two files with one stem, unless an entry is named `.cpp`. */
  private async includeSuffixes({ row, name, baseDirectory }: NameMatch): Promise<NameCandidate> {
    const [suffixes, firstSuffix] = SUFFIX_LIST.exec(getContentText(row).slice(name.end)) ?? [];
    if (!suffixes || name.otherSuffixes || (await this.files.has(join(baseDirectory, firstSuffix))))
      return name;
    const extended = { ...name, path: name.path + suffixes, close: name.close + suffixes.length };
    return expandShorthand(extended) ?? name;
  }

  private getCandidates(row: SyntaxEntry): NameCandidates {
    const candidates = this.candidateCache?.get(row) ?? getNameCandidates(row, this.nameContext);
    this.candidateCache?.set(row, candidates);
    return candidates;
  }

  /** Returns the less likely candidates, which are tried only if no ranked one exists. */
  private getExtraCandidates(row: SyntaxEntry, fallback: NameCandidate): NameCandidate[] {
    const names = [expandShorthand(fallback) ?? []].flat();
    // In the output of `tree -f`, each row starts with the root line.
    const prefix = this.root.rootRow?.name;
    const path = prefix && getRelativePath(prefix, fallback.path);
    if (path) names.push({ ...fallback, path, start: fallback.start + prefix.length + 1 });
    // `__docs__` is bold text, unless an entry has that name, as `__tests__` may.
    const boldText = this.root.isList && UNDERSCORE_BOLD.exec(fallback.path)?.[1];
    if (boldText)
      names.push({ ...fallback, path: boldText, start: fallback.start + 2, end: fallback.end - 2 });
    // Most missing names are single words, which have no other interpretation.
    if (/^[\w-]+\/?$/.test(row.icon + fallback.path + row.gap)) return names;
    const isPlainFile = row.children.length === 0 && PLAIN_FILE_NAME.test(row.icon + fallback.path);
    if (this.candidateCache && (this.root.isList || isPlainFile)) return names;
    return names.concat(
      getSpeculativeCandidates(row, this.nameContext).filter(isWithinLengthLimit),
    );
  }

  /** Returns the first of `names` that exists, or else an inexact match of `fallback`. */
  private async findOnDisk(
    context: RowContext,
    names: readonly NameCandidate[],
    fallback?: NameCandidate,
  ): Promise<NameMatch | undefined> {
    const { row, parent } = context;
    const { root, matchedPaths } = this;
    let inexactMatch: NameMatch | undefined;
    for (const name of names) {
      const isTruncated = name.start === fallback?.start && name.end < fallback.end;
      const mustBeDirectory = name.hasSlash || (row.children.length > 0 && !root.isList);
      // A style without levels renders several entries identically, so each row takes the next one.
      const rendered =
        name.content && root.findRenderedEntries?.(name.content.name, parent?.absolutePath);
      for (const baseDirectory of this.listBaseDirectories(context, name)) {
        const result =
          rendered?.find(({ absolutePath }) => !matchedPaths.has(absolutePath)) ??
          rendered?.[0] ??
          (await this.files.lookUp(baseDirectory, stripLeadingSlashes(name.path)));
        if (!result?.entry) continue;
        // The row of a deleted `notes (old).md` must not match `notes` if that has its own row.
        if (isTruncated || (result.isInexact && root.findRenderedEntries)) {
          if (matchedPaths.has(result.absolutePath)) continue;
          const path = getRelativePath(baseDirectory, result.absolutePath) ?? "";
          if (!rendered?.[1] && this.getChildNames(row.parent).has(path)) continue;
        }
        const match: NameMatch = {
          ...context,
          ...result,
          name,
          baseDirectory,
          state: "found",
          isDirectory: isDirectory(result.entry),
        };
        if (!result.isInexact) return match;
        if (name.end === fallback?.end && (match.isDirectory || !mustBeDirectory))
          inexactMatch ??= match;
      }
    }
    return inexactMatch;
  }

  /** Returns the first of `names` whose rename or deletion git or the editor recorded. */
  private async findInHistory(
    context: RowContext,
    names: readonly NameCandidate[],
  ): Promise<NameMatch | undefined> {
    if (!this.root.usesHistory) return undefined;
    const { history } = this.files;
    let firstMatch: NameMatch | undefined;
    for (const name of names.filter(({ path }) => !PATTERN_OR_ANCESTOR.test(path))) {
      const defaultBase = this.getDefaultBase(context, name);
      for (const base of new Set([defaultBase, ...this.listBaseDirectories(context, name)])) {
        const match = createMissingMatch(context, name, base);
        const path = match.absolutePath;
        const destination = history.getEditorDestination(path);
        if (destination !== undefined && (await this.files.has(destination))) return match;
        if (await this.isExcluded(match)) continue;
        if (history.isDeletedInEditor(path) || (await history.wasRemoved(path))) return match;
        firstMatch ??= match;
      }
    }
    return firstMatch?.isDirectory === false ? this.findInexactInHistory(firstMatch) : undefined;
  }

  /** Matches a name such as `cart` with a removed `cart.ts`. */
  private async findInexactInHistory(match: NameMatch): Promise<NameMatch | undefined> {
    const directory = getDirname(match.absolutePath) ?? "";
    const name = getBasename(match.absolutePath);
    const removedNames = await this.files.history.listRemovedNames(directory);
    const oldName = removedNames.find((removedName) => matchesInexactly(removedName, name));
    if (oldName === undefined || (await this.files.has(join(directory, oldName)))) return undefined;
    const extension = oldName.slice(stripLastExtension(oldName).length);
    const suffix = oldName.length > name.length ? extension : undefined;
    return { ...match, name: { ...match.name, suffix }, absolutePath: join(directory, oldName) };
  }

  /** Returns a `missing` match, or an `unchecked` one for an excluded path or a placeholder. */
  private async classifyMissingName(context: RowContext, name: NameCandidate): Promise<NameMatch> {
    const { row, parent } = context;
    const match = createMissingMatch(context, name, this.getDefaultBase(context, name));
    if (await this.isExcluded(match)) return { ...match, state: "unchecked" };
    if (
      isPossiblePlaceholder(
        name.otherSuffixes ? row.name : name.path,
        this.getChildNames(row.parent),
      )
    )
      return { ...match, state: "unchecked", isPlaceholder: true };
    if (parent?.state === "missing") return match;
    const result = await this.files.lookUp(match.baseDirectory, stripLeadingSlashes(name.path));
    if (result === undefined) return { ...match, state: "unchecked" };
    return { ...match, isEmptyDirectory: result.isEmptyDirectory };
  }

  private isExcluded({ absolutePath, isDirectory, name }: NameMatch): Promise<boolean> {
    return this.files.isExcluded(absolutePath, isDirectory || !name.path.includes(".", 1));
  }

  /** Lists the directories that `name` may be relative to, the most likely first. */
  private listBaseDirectories(context: RowContext, name: NameCandidate): Set<string> {
    const { row, parent } = context;
    const bases = new Set<string>();
    if (parent?.state !== "missing") bases.add(this.getDefaultBase(context, name));
    // `app/cli.py` below `app/` may be in `app/app`, unless its siblings repeat the prefix too.
    if (parent?.state === "found" && !name.isAddress && !hasSiblingPrefix(row))
      bases.add(parent.childDirectory ?? parent.absolutePath);
    // A list item may give its full path at any depth.
    if (this.root.isList && name.path.includes("/")) bases.add(this.root.directory);
    if (!this.root.isList && name.path.startsWith("../")) bases.add(this.files.scope.directory);
    if (name.isAddress || !this.hasAmbiguousLevel(row)) return bases;
    for (let ancestor = this.previous; ancestor; ancestor = ancestor.parent)
      if (isFound(ancestor) && ancestor.isDirectory) bases.add(ancestor.absolutePath);
    return bases.add(this.root.directory);
  }

  private getDefaultBase({ parent }: RowContext, { path, isAddress }: NameCandidate): string {
    const { scope } = this.files;
    const { directory } = this.root;
    if (isAddress) return path.startsWith("/") ? scope.boundary : scope.directory;
    // A row may repeat its parent's path, as in the output of `tree -f`.
    if (!parent || getRelativePath(parent.absolutePath, join(directory, stripLeadingSlashes(path))))
      return directory;
    return parent.childDirectory ?? parent.absolutePath;
  }

  /** Whether the siblings of `row` start in different columns, or continue after a closing branch. */
  private hasAmbiguousLevel(row: SyntaxEntry): boolean {
    if (this.root.isList || this.root.findRenderedEntries) return false;
    const isMisaligned =
      this.isMisalignedByParent.get(row.parent) ??
      getSiblings(this.tree, row).some(
        ({ indentGuides, branch }, index, rows) =>
          indentGuides.length !== rows[0].indentGuides.length ||
          (index < rows.length - 1 && CORNER.test(branch)),
      );
    this.isMisalignedByParent.set(row.parent, isMisaligned);
    return isMisaligned;
  }
}

function createMissingMatch(context: RowContext, name: NameCandidate, base: string): NameMatch {
  const absolutePath = resolve(base, stripLeadingSlashes(name.path));
  // The rows below `NOTES.md` describe its contents. Those below `three.js` are file names.
  const isDirectory =
    name.hasSlash ||
    context.row.children.some((child) => !hasExtension(name.path) || FILE_PATH.test(child.name));
  return { ...context, name, baseDirectory: base, absolutePath, state: "missing", isDirectory };
}

function isWithinLengthLimit(name: NameCandidate | undefined): boolean {
  return name !== undefined && name.path.length <= DOCUMENT_LIMITS.pathLength;
}

/** Selects the name to report. If `fallback` is all of `ledger -- books each sale`, that is `ledger`. */
function selectMissingName(fallback: NameCandidate, ranked: NameCandidate[]): NameCandidate {
  const endsAtComment = ({ path, content }: NameCandidate): unknown =>
    content?.gap && (content.commentMarker || content.gap.length > 1) && !path.includes(" ");
  const includesProse = fallback.path.includes(" ") && !hasExtension(fallback.path);
  const shorter = includesProse ? ranked.find(endsAtComment) : undefined;
  return expandShorthand(fallback) ?? shorter ?? fallback;
}

/** Whether the first and the last sibling of `row` start with the same path segment as `row`. */
function hasSiblingPrefix(row: SyntaxEntry): boolean {
  const siblings = row.parent?.children ?? [row];
  const [prefix] = row.name.split("/", 1);
  return [siblings[0], siblings.at(-1)].every(
    (sibling) => sibling?.role !== "entry" || sibling.name.split("/", 1)[0] === prefix,
  );
}
