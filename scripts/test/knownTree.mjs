import path from "node:path";
import { ensureProgram, findProgram } from "../setup/programs.mjs";
import { printStatus } from "../setup/project.mjs";
import { runStep } from "../setup/runStep.mjs";
import { installCondaPackage } from "./conda.mjs";

/** The versions whose differences from 2.1.0 are in test/support/treeAdapter.ts. */
const KNOWN = /^2\.[123]\./;
const PINNED = "tree=2.1.1";

/** Ensures that the first `tree` on PATH is one that the tests can compare with. */
export function ensureKnownTree() {
  const canFetch = findProgram("micromamba") !== undefined;
  const own = canFetch ? findProgram("tree") : ensureProgram("tree");
  const result =
    own && runStep("Reading the version of tree", own, ["--version"], { stdio: "pipe" });
  const version = result && /v([\d.]+)/.exec(result.stdout)?.[1];
  if (KNOWN.test(version ?? "")) return;
  if (canFetch) {
    process.env.PATH =
      path.join(installCondaPackage(PINNED), "bin") + path.delimiter + process.env.PATH;
  } else {
    printStatus(
      `This tree is ${version}, and the tests know 2.1 to 2.3, so some comparisons may fail.\n` +
        `Put one of those first on PATH, or install micromamba, which fetches ${PINNED} from conda-forge.`,
    );
  }
}
