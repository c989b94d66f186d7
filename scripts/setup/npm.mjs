import { MINUTE_MS, runStep } from "./runStep.mjs";

/** Runs npm with `args` in `cwd`. All its output goes to stderr. */
export function runNpm(args, cwd) {
  // An outer `npm run -s` or `npm install -g` passes its settings down through the environment.
  const allArgs = [...args, "--loglevel=error", "--global=false", "--no-audit", "--no-fund"];
  const stepName = `Running npm ${args[0]} in ${cwd}`;
  const options = { cwd, timeoutMs: 15 * MINUTE_MS };
  // On Windows npm is npm.cmd, which only a shell can start.
  if (process.platform === "win32")
    runStep(stepName, `npm.cmd ${allArgs.join(" ")}`, [], { ...options, shell: true });
  else runStep(stepName, "npm", allArgs, options);
}
