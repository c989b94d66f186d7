import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { tryListDirectory } from "../../core/base/fileSystem";
import { splitLines } from "../../core/base/text";
import { buildChangesTree, UNFILTERED_OPTIONS } from "../../core/import/changesTree";
import type { Options } from "../../core/options/optionTable";
import { addOmissionCount } from "../../core/walk/selection/omissions";
import { escapeLabel, showNotification } from "../commands";
import { clipboardRun, copyTarget, withMarkdownFence } from "../copy/copy";
import type { NodeServices } from "../host";
import { withProgress } from "../progress";
import { getConfiguredOptions } from "../settings/currentSettings";
import {
  getGitExecutable,
  getRealUriPath,
  loadGitServices,
  resolveFileSystem,
  statUri,
} from "../workspace/fileSystems";
import { askForWorkspaceFolder, createRenderTarget } from "../workspace/renderTarget";
import {
  getParentUri,
  getRelativeUriPath,
  getUriName,
  getUriPath,
  joinUri,
} from "../workspace/uris";

/** Disables every filter, so that all changes are shown. */
const CHANGES_OPTIONS: Partial<Options> = {
  ...UNFILTERED_OPTIONS,
  prune: true,
  stat: true,
  maxDepth: 0,
  include: [],
  exclude: [],
  collapse: [],
  foldersOnly: false,
  fileLimit: 0,
  columns: [],
  folderSizes: false,
  counts: false,
  condense: true,
};

/** The argument that Source Control's menus and key bindings pass. */
interface SourceControlArgument {
  rootUri?: vscode.Uri;
  id?: string;
  resourceStates?: { resourceUri: vscode.Uri }[];
  ref?: string;
}

/** Copies the changes of a repository, of one group in Source Control, or since `{ ref }`. */
export async function copyChanges([first, second]: readonly unknown[]): Promise<void> {
  if (!vscode.workspace.isTrusted) throw new UserError("git-in-restricted-mode");
  const scmArgument =
    first instanceof vscode.Uri ? { ...(second as object), rootUri: first } : (first ?? {});
  const { rootUri, id, resourceStates, ...rest } = scmArgument as SourceControlArgument;
  const groupUris = resourceStates?.map(({ resourceUri }) => resourceUri);
  const directory =
    rootUri ??
    (groupUris?.[0] && (await findRepositoryRoot(getParentUri(groupUris[0])))) ??
    (await askForWorkspaceFolder());
  if (directory === undefined) return;
  const services = await loadGitServices(directory);
  if (services === undefined) throw new UserError("git-on-virtual-file-system");
  const uri = await resolveRepository(directory);
  if (uri === undefined) return;

  const claim = clipboardRun.restart();
  const { ref, ...argument } = id === undefined ? rest : { ref: undefined };
  const stage = { staged: id === "index", unstaged: id === "workingTree" || id === "untracked" };
  const query = { ...stage, ref, stat: true, git: getGitExecutable() };
  const allChanges = await withProgress("Reading the changes", async () =>
    (await services.loadGitChanges()).readChanges(uri.fsPath, query),
  );
  const groupPaths = groupUris && new Set(groupUris.map(getUriPath));
  const changes = allChanges.filter(
    ({ path }) => groupPaths?.has(getUriPath(joinUri(uri, path))) ?? true,
  );
  if (changes.length === 0) {
    if (groupPaths && allChanges.length > 0) throw new UserError("empty-change-group");
    const message = `There are no ${ref === undefined ? "uncommitted changes" : "changes since then"}.`;
    const buttons = { "Compare with a Branch…": () => compareWithRef(services, uri) };
    return showNotification("Information", message, buttons);
  }
  const omitted = new Map<string, number>();
  addOmissionCount(omitted, "no longer changed", (groupPaths?.size ?? 0) - changes.length);
  const parts = [{ uri, createTree: () => buildChangesTree(getUriName(uri), changes) }];
  const overrides = withMarkdownFence({ ...getConfiguredOptions(uri), ...CHANGES_OPTIONS });
  await copyTarget(createRenderTarget({ parts, overrides, omitted, argument }), claim);
}

/** Asks for a branch, tag or commit, and copies the changes since then. */
async function compareWithRef(services: NodeServices, uri: vscode.Uri): Promise<void> {
  const { runGit } = await services.loadGit();
  // A symbolic ref such as origin/HEAD only repeats a branch.
  const format = "--format=%(if)%(symref)%(then)%(else)%(refname:short)%(end)";
  const args = ["for-each-ref", "--sort=-committerdate", format, "refs/heads", "refs/remotes"];
  const branches = splitLines(await runGit(uri.fsPath, args, { program: getGitExecutable() }));
  const items = branches.filter(Boolean).map((branch) => ({ label: escapeLabel(branch), branch }));
  items.push({ label: "A Tag or Commit…", branch: "" });
  const item = await vscode.window.showQuickPick(items, { title: "Compare with Which Branch?" });
  const ref =
    item &&
    (item.branch ||
      (await vscode.window.showInputBox({ title: "Compare with Which Tag or Commit?" })));
  if (ref) await vscode.commands.executeCommand("treescribe.copyChanges", uri, { ref });
}

const MAX_DIRECTORIES = 2000;

/** Returns the root of the repository that contains `directory`, if any. */
async function findRepositoryRoot(directory: vscode.Uri): Promise<vscode.Uri | undefined> {
  for (let uri = directory; ; uri = getParentUri(uri)) {
    if (await statUri(joinUri(uri, ".git"))) return uri;
    if (getUriPath(uri) === "/") return undefined;
  }
}

/**
 * Returns `directory` if it is in a repository, or else a repository below it. Asks if there are
 * several, and returns undefined if the user cancels.
 */
async function resolveRepository(directory: vscode.Uri): Promise<vscode.Uri | undefined> {
  // A link may lead into a repository from outside it.
  const realUri = vscode.Uri.file(await getRealUriPath(directory));
  if (await findRepositoryRoot(realUri)) return directory;

  const repositories = await findNestedRepositories(directory);
  if (repositories.length === 0)
    throw new UserError("repository-not-found", { directory: getUriName(directory) });
  if (repositories.length === 1) return repositories[0];
  const items = repositories
    .map((uri) => ({ label: escapeLabel(getRelativeUriPath(directory, uri) ?? ""), uri }))
    .sort((a, b) => a.label.localeCompare(b.label));
  return (await vscode.window.showQuickPick(items, { title: "Select a Repository" }))?.uri;
}

/** Searches breadth-first for repositories below `root`, in at most `MAX_DIRECTORIES` directories. */
async function findNestedRepositories(root: vscode.Uri): Promise<vscode.Uri[]> {
  const repositories: vscode.Uri[] = [];
  const queue = [root];
  for (const directory of queue.values().take(MAX_DIRECTORIES)) {
    const { fileSystem, absolutePath } = await resolveFileSystem(directory);
    const entries = (await tryListDirectory(fileSystem, absolutePath)) ?? [];
    if (entries.some(({ name }) => name === ".git")) repositories.push(directory);
    else
      for (const { name, kind } of entries)
        if (kind === "directory" && name !== "node_modules" && !name.startsWith("."))
          queue.push(joinUri(directory, name));
  }
  return repositories;
}
