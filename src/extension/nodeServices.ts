import type * as vscode from "vscode";
import { asyncFileSystem } from "../node/asyncFileSystem";
import { createRecentCommitReader } from "../node/history/recentCommits";
import { toLocation } from "../node/location";
import { createOwnerLookup } from "../node/owners";
import { getUserConfigFiles } from "../node/userConfig";

/** The services that need Node.js. A browser has none, and uses `workspace.fs` instead. */
export const nodeServices = {
  disk: asyncFileSystem,
  userConfig: getUserConfigFiles(),
  owners: createOwnerLookup(),
  env: process.env,
  loadFileMaker: () => import("../node/fileMaker"),
  loadGit: () => import("../node/git"),
  loadGitChanges: () => import("../node/gitChanges"),
  /** `program` is the git executable, or undefined for the one on the PATH. */
  loadGitHistory: async (program: string | undefined) =>
    (await import("../node/history/gitHistory")).createGitHistory(program),
  createRecentCommitReader,
  toAbsolutePath: (uri: vscode.Uri) => toLocation(uri.fsPath),
};
