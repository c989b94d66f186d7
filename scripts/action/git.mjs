import { findProgram } from "../setup/programs.mjs";
import { MINUTE_MS, runStep } from "../setup/runStep.mjs";

export function spawnGit(...args) {
  // Without git, actions/checkout downloads an archive, which is checked without history.
  if (!findProgram("git")) return { status: 127, stdout: "", stderr: "" };
  // A job cannot answer a password prompt.
  const env = { ...process.env, GIT_TERMINAL_PROMPT: "0" };
  const options = { env, stdio: "pipe", allowFailure: true, timeoutMs: 30 * MINUTE_MS };
  return runStep(`Running git ${args[0]}`, "git", args, options);
}

/** Returns the output of git, or undefined if it fails. */
export function readGitOutput(...args) {
  const { status, stdout } = spawnGit(...args);
  return status === 0 ? stdout.replace(/\n$/, "") : undefined;
}
