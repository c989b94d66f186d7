import { withFallback } from "../../base/errors";
import { computeRelativePath, getBasename, getRelativePath, join } from "../../base/paths";
import { toDocumentPosition, type CheckedBlock } from "../block";
import type { CheckedDocument } from "../checkTrees";
import type { UnmarkedTree } from "../detect/unmarkedTrees";
import { toRenameMap } from "../edit/links";
import { createLineEdit, replaceBlockLines, type TextEdit } from "../edit/textEdits";
import { TreeEditor } from "../edit/treeEditor";
import type { Finding } from "../finding";
import { parseBlockTree, type DocumentBlock } from "../formats/documentBlock";
import { parseMarkerArguments } from "../markers/markerFlags";
import { resolveMarkerDirectory } from "../project/scope";
import { createRemovalReport, type Report } from "../report";
import { getRecordedStatus } from "../resolve/entryStatus";
import { isFound, toEntryLink, type NameMatch, type TreeRoot } from "../resolve/match";
import { matchTree, resolveTree } from "../resolve/resolveTree";
import { suggestSimilarEntries } from "../resolve/similarEntries";

/** An action on a tree that the editor offers to the user. */
export interface QuickFix {
  title: string;
  /** The findings that it resolves. */
  findings: Finding[];
  edits: TextEdit[];
  /** The messages to show after the edits are applied. */
  reports: Report[];
  /** It follows a recorded change, so it can be applied without reviewing the alternatives. */
  isPreferred?: boolean;
  /** It only changes the kind of a tree that has no finding. */
  isRewrite?: boolean;
  /** Replaces `edits` for work that is too slow for a menu, or that ends in an error. */
  request?: { kind: "update" | "turnLive"; line: number };
}

/** Limits the menu if a whole tree is selected. */
const MAX_ROW_COUNT = 5;

type FixFields = Pick<QuickFix, "title" | "findings" | "isPreferred">;

export function createQuickFix(title: string, fields: Partial<QuickFix>): QuickFix {
  return { title, findings: [], edits: [], reports: [], ...fields };
}

/** Returns the fix that rewrites a path in inline code, if its entry was renamed. */
export function getInlinePathFixes({ files }: CheckedDocument, finding: Finding): QuickFix[] {
  const { inlinePath, movedTo, line, start, end } = finding;
  const root = files.scope.repository?.root;
  if (inlinePath === undefined || movedTo === undefined || root === undefined) return [];
  const path = computeRelativePath(inlinePath.baseDirectory, join(root, movedTo)) ?? movedTo;
  const edits = [createLineEdit(line, start, end, path)];
  return [createQuickFix(`Change to ${path}`, { findings: [finding], edits, isPreferred: true })];
}

/** Returns the fixes for those `findings` of a marked tree that are deleted or unresolved entries. */
export async function getMarkedRowFixes(
  checked: CheckedDocument,
  { marker: { documentBlock, argumentText }, missing }: CheckedBlock,
  findings: readonly Finding[],
): Promise<QuickFix[]> {
  const fixable = findings.flatMap((finding) => {
    const status = missing.find((entry) => hasSamePosition(finding, entry))?.status;
    return status === undefined || status.state === "renamed" ? [] : { finding, status };
  });
  if (documentBlock === undefined || fixable.length === 0) return [];
  const { directory, options } = parseMarkerArguments(argumentText);
  const files = options.tracked ? checked.files.withTracked(true) : checked.files;
  const { root, matches } = await resolveTree(files, parseBlockTree(documentBlock), {
    directory: await resolveMarkerDirectory(files.scope, directory),
    isList: documentBlock.depths !== undefined,
  });
  const fixer = new RowFixer({ ...checked, files }, documentBlock, root);
  for (const { finding, status } of fixable.slice(0, MAX_ROW_COUNT)) {
    const match = fixer.findMatch(finding, matches);
    const targets = status.state === "unresolved" ? status.suggestions : [];
    const isDeleted = status.state === "deleted" || status.isDeleted;
    if (match) await fixer.addNameFixes(finding, match, targets, isDeleted ? "deleted" : undefined);
  }
  return fixer.fixes;
}

/** Returns the fixes for the `selected` findings of an unmarked tree, and for all missing entries. */
export async function getUnmarkedRowFixes(
  checked: CheckedDocument,
  { documentBlock, root, found, missing, uncertain }: UnmarkedTree,
  selected: readonly Finding[],
  treeFindings: readonly Finding[],
): Promise<QuickFix[]> {
  const fixer = new RowFixer(checked, documentBlock, root);
  const isUnlisted = createUnlistedFilter(root, found);
  for (const finding of selected.filter(({ code }) => code !== "omitted").slice(0, MAX_ROW_COUNT)) {
    const match = fixer.findMatch(finding, [...missing, ...uncertain]);
    if (match === undefined) continue;
    const status = await fixer.getStatus(match);
    if (status?.state === "renamed" && isUnlisted(status.to))
      await fixer.addNameFixes(finding, match, [status.to], "renamed");
    else {
      const similar = await suggestSimilarEntries(checked.files, match.absolutePath, isUnlisted);
      const record = status?.state === "deleted" ? "deleted" : undefined;
      await fixer.addNameFixes(finding, match, similar, record);
    }
  }
  if (missing.length > 1) {
    const title = `Remove All ${missing.length} Missing Entries`;
    const findings = treeFindings.filter(({ sure }) => sure);
    await fixer.addRetargetFix({ title, findings }, missing, { followsRenames: true });
  }
  const omissions = selected.filter(({ code }) => code === "omitted");
  for (const finding of omissions.slice(0, MAX_ROW_COUNT))
    await fixer.addInsertionFix(`Add ${getBasename(finding.path)} to the Tree`, [finding]);
  if (omissions.length > 1)
    await fixer.addInsertionFix(`Add ${omissions.length} Omitted Entries`, omissions);
  return fixer.fixes;
}

function hasSamePosition(finding: Finding, other: Pick<Finding, "line" | "start">): boolean {
  return finding.line === other.line && finding.start === other.start;
}

/** Returns a predicate for the paths that are in the tree's directory and have no row. */
function createUnlistedFilter(root: TreeRoot, matches: NameMatch[]): (path: string) => boolean {
  const listedPaths = new Set(matches.filter(isFound).map(({ absolutePath }) => absolutePath));
  return (path) => !listedPaths.has(path) && Boolean(getRelativePath(root.directory, path));
}

/** Collects the fixes for the rows of one tree, in menu order. */
class RowFixer {
  readonly fixes: QuickFix[] = [];

  constructor(
    private readonly checked: CheckedDocument,
    private readonly block: DocumentBlock,
    private readonly root: TreeRoot,
  ) {}

  findMatch(finding: Finding, matches: readonly NameMatch[]): NameMatch | undefined {
    return matches.find((match) =>
      hasSamePosition(finding, toDocumentPosition(this.block, toEntryLink(match))),
    );
  }

  getStatus(match: NameMatch): ReturnType<typeof getRecordedStatus> {
    const { files, document, text } = this.checked;
    return getRecordedStatus(files, match, new Map(), {
      getDocumentLine: ({ line }) => ({ document, text, line: this.block.line + 1 + line }),
    });
  }

  /** Adds a change to each of `targets`, and a removal. The fix that applies `record` comes first. */
  async addNameFixes(
    finding: Finding,
    match: NameMatch,
    targets: readonly string[],
    record: "renamed" | "deleted" | undefined,
  ): Promise<void> {
    const changes = targets.flatMap((target) => {
      const path = getRelativePath(this.root.directory, target);
      return path ? { title: `Change to ${path}`, target, applies: "renamed" } : [];
    });
    const title = `Remove ${match.name.path} from the Tree`;
    const removal = { title, target: undefined, applies: "deleted" };
    const choices = record === "deleted" ? [removal, ...changes] : [...changes, removal];
    for (const { title, target, applies } of choices) {
      const isPreferred = applies === record && finding.sure;
      await this.addRetargetFix({ title, findings: [finding], isPreferred }, [match], { target });
    }
  }

  /**
   * Adds the fix that moves the `requested` names to `target`, or removes them if it is undefined.
   * A recorded rename takes precedence for the rows below them and, with `followsRenames`, for them.
   */
  addRetargetFix(
    fields: FixFields,
    requested: readonly NameMatch[],
    { target, followsRenames }: { target?: string; followsRenames?: boolean },
  ): Promise<void> {
    const getKey = ({ row, name }: NameMatch): string => `${row.line} ${name.start}`;
    const requestedKeys = new Set(requested.map(getKey));
    return this.addFix(fields, async (editor, matches) => {
      const isUnlisted = createUnlistedFilter(this.root, matches);
      const targets = new Map<NameMatch, string | undefined>();
      for (const match of matches) {
        const { parent, absolutePath } = match;
        const isRequested = requestedKeys.has(getKey(match));
        if (isRequested) targets.set(match, target);
        else if (parent && targets.has(parent) && !isFound(match)) {
          const directory = targets.get(parent);
          const relativePath = getRelativePath(parent.absolutePath, absolutePath) ?? "";
          targets.set(match, directory && join(directory, relativePath));
        } else continue;
        if (isRequested && !followsRenames) continue;
        const status = await this.getStatus(match);
        if (status?.state === "renamed" && isUnlisted(status.to)) targets.set(match, status.to);
      }
      editor.retarget(targets);
      editor.followLinks(toRenameMap(targets));
    });
  }

  /** Adds the fix that inserts a row for the entry of each of `findings`. */
  addInsertionFix(title: string, findings: Finding[]): Promise<void> {
    const links = findings.flatMap(({ entry }) => entry ?? []);
    const entries = new Map(links.map((link) => [link.absolutePath, link.isDirectory]));
    return this.addFix({ title, findings }, (editor) => editor.add(entries));
  }

  /** Adds the fix for `edit`, unless it changes nothing or would lose text without a report. */
  private addFix(
    fields: FixFields,
    edit: (editor: TreeEditor, matches: NameMatch[]) => unknown,
  ): Promise<void> {
    const [{ files, lines }, block] = [this.checked, this.block];
    const editCopy = async (): Promise<void> => {
      // `TreeEditor` mutates the tree, so each fix parses its own copy.
      const tree = parseBlockTree(block);
      const root = { ...this.root, rootRow: this.root.rootRow && tree.roots[0] };
      const matches = await matchTree(files, tree, root);
      const editor = new TreeEditor({ tree, root, matches }, block, files.scope);
      await edit(editor, matches);
      const result = editor.finish();
      const edits = [...result.definitionEdits, ...replaceBlockLines(block, result.lines, lines)];
      const reports = result.removedTexts.map((removed) =>
        createRemovalReport({ ...removed, line: block.line + 1 + removed.line }),
      );
      if (edits.length > 0) this.fixes.push({ ...fields, edits, reports });
    };
    return withFallback(editCopy(), undefined);
  }
}
