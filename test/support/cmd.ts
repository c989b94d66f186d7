import { spawnSync } from "node:child_process";
import { getCliPath } from "./cli";

/** Types a line after `treescribe` in Windows' cmd, which leaves its splitting to the program. */
export function runInCmd(line: string, cwd: string, env: Record<string, string> = {}) {
  const command = `"${process.execPath}" "${getCliPath()}" ${line}`;
  const result = spawnSync("cmd.exe", ["/d", "/s", "/c", `"${command}"`], {
    cwd,
    env: { ...process.env, ...env },
    encoding: "utf8",
    windowsVerbatimArguments: true,
  });
  if (result.error) throw result.error;
  return { code: result.status, out: result.stdout, err: result.stderr };
}
