import path from "node:path";
import { ensureProgram } from "../../../scripts/setup/programs.mjs";
import { root } from "../../../scripts/setup/project.mjs";
import { packageVsix } from "../../../scripts/setup/vsix.mjs";
import { getEmbeddedVSCode } from "../../../scripts/vscode/embedded.mjs";
import { acquireVSCodeLock } from "./lock.mjs";

/** Downloads, builds and acquires the lock outside any test's timeout. Returns the teardown. */
export default async function setUpUiTests() {
  ensureProgram("git");
  getEmbeddedVSCode();
  process.env.TREESCRIBE_ROOT = root;
  process.env.TREESCRIBE_VSIX = path.resolve(process.env.TREESCRIBE_VSIX || (await packageVsix()));
  return acquireVSCodeLock();
}
