import fs from "node:fs";
import path from "node:path";
import { findProgram } from "../setup/programs.mjs";
import { cache, printStatus } from "../setup/project.mjs";
import { MINUTE_MS, runStep } from "../setup/runStep.mjs";

/**
 * The directory of a conda-forge package such as `nodejs=22`, fetched into .cache on first use.
 * `platform` is conda's name for another system, such as `win-64`.
 */
export function installCondaPackage(packageSpec, platform) {
  const name = [packageSpec.replace("=", "-"), platform].filter(Boolean).join("-");
  const directory = path.join(cache, "conda", name);
  const whole = path.join(directory, ".installed");
  if (fs.existsSync(whole)) return directory;
  const micromamba = findProgram("micromamba");
  if (!micromamba) {
    throw new Error(
      `micromamba is missing. It fetches ${packageSpec} from conda-forge: install it and put it on PATH.`,
    );
  }
  printStatus(`Fetching ${packageSpec} from conda-forge...`);
  fs.rmSync(directory, { recursive: true, force: true });
  const args = ["create", "--quiet", "--yes", "--prefix", directory, "--override-channels"];
  args.push("--channel", "conda-forge", ...(platform ? ["--platform", platform] : []), packageSpec);
  runStep(`Fetching ${packageSpec} from conda-forge`, micromamba, args, {
    timeoutMs: 15 * MINUTE_MS,
  });
  fs.writeFileSync(whole, "");
  return directory;
}
