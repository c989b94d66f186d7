import { execFileSync } from "node:child_process";
import { getUserConfigFiles } from "../../src/node/userConfig";
import { makeDirectory, type Files } from "./directories";

/** Returns a git runner and a user configuration that ignore this machine's git settings. */
export function createIsolatedGit(homeFiles: Files = {}) {
  const home = makeDirectory(homeFiles, "home");
  const env = { PATH: process.env.PATH, HOME: home, GIT_CONFIG_NOSYSTEM: "1" };
  // Each commit would start one more git for its maintenance.
  const settings = ["user.name=Test", "user.email=test@example.com", "maintenance.auto=false"];
  const flags = settings.flatMap((each) => ["-c", each]);
  const git = (cwd: string, ...args: string[]) =>
    execFileSync("git", [...flags, ...args], { cwd, env, encoding: "utf8", stdio: "pipe" });
  /** The files that git shows, sorted. */
  const listed = (cwd: string) =>
    git(cwd, "ls-files", "-coz", "--exclude-standard").split("\0").filter(Boolean).sort();
  return { git, listed, env, personal: getUserConfigFiles(env) };
}
