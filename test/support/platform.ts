import { spawnSync } from "node:child_process";

/** Tests that need what a system lacks are counted as skipped, and their titles say why. */
export function skipUnless(isMet: boolean, reason: string) {
  return {
    it: (title: string, test: (context) => unknown) =>
      isMet ? it(title, test) : it.skip(`${title} (${reason})`),
    describe: (title: string, suite: () => void) =>
      isMet ? describe(title, suite) : describe.skip(`${title} (${reason})`, suite),
  };
}

export const posix = skipUnless(process.platform !== "win32", "needs POSIX names, links and modes");
export const linux = skipUnless(process.platform === "linux", "needs Linux and its tools");

/** For tests that run a program which a machine may lack: `withProgram("zsh").it(…)`. */
export function withProgram(name: string) {
  const { error } = spawnSync(name, ["--version"], { stdio: "ignore" });
  return skipUnless(error === undefined, `needs ${name}`);
}
