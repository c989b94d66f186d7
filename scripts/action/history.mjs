import fs from "node:fs";
import { readGitOutput, spawnGit } from "./git.mjs";
import { printAnnotation, printAsText } from "./workflowLog.mjs";

const ADVICE = 'Give actions/checkout "fetch-depth: 0".';

/** actions/checkout fetches one commit, but only history proves that an entry was once there. */
export function fetchHistory() {
  if (!isShallow()) return;
  fetchFromOrigin("--unshallow", readGitOutput("rev-parse", "HEAD"));
  if (isShallow())
    printAnnotation("warning", `The history could not be fetched, so less may be found. ${ADVICE}`);
}

/** The commit to compare a pull request or a merge queue's entry with, fetched if need be. */
export function resolvePullRequestBase() {
  const { GITHUB_EVENT_PATH, GITHUB_BASE_REF } = process.env;
  const event = GITHUB_EVENT_PATH ? JSON.parse(fs.readFileSync(GITHUB_EVENT_PATH, "utf8")) : {};
  const named = event.pull_request?.base?.sha ?? event.merge_group?.base_sha;
  if (!named && !GITHUB_BASE_REF) return undefined;

  // A pull request is checked out as a merge into its base, which may have moved on since the event.
  const head = event.pull_request?.head?.sha;
  if (head && commitOf("HEAD^2") === head) return commitOf("HEAD^1");
  const base =
    commitOf(named ?? `refs/remotes/origin/${GITHUB_BASE_REF}`) ??
    (fetchFromOrigin(named ?? `refs/heads/${GITHUB_BASE_REF}`) && commitOf("FETCH_HEAD"));
  if (base && readGitOutput("merge-base", base, "HEAD")) return base;
  printAnnotation(
    "warning",
    `The pull request's base is not here, so every tree is checked. ${ADVICE}`,
  );
  return undefined;
}

function isShallow() {
  return readGitOutput("rev-parse", "--is-shallow-repository") === "true";
}

function commitOf(name) {
  return readGitOutput("rev-parse", "--verify", `${name}^{commit}`);
}

function fetchFromOrigin(...args) {
  const quietly = ["--quiet", "--no-tags", "--no-recurse-submodules"];
  const { status, stderr } = spawnGit("fetch", ...quietly, "origin", ...args);
  printAsText(stderr ?? "");
  return status === 0;
}
