import fs from "node:fs";
import path from "node:path";
import { createTemporaryDirectory } from "../../../scripts/setup/exit.mjs";
import { root } from "../../../scripts/setup/project.mjs";
import { getEmbeddedVSCode } from "../../../scripts/vscode/embedded.mjs";
import { startServer } from "../../../scripts/vscode/server.mjs";

/** The built-in extensions that interact with Treescribe. The others only slow down each window. */
const REQUIRED_BUILT_INS =
  /^(css|git|git-base|html|javascript|json|latex|markdown-basics|markdown-language-features|node_modules|prompt-basics|restructuredtext|shellscript|theme-.*|typescript-basics|xml|yaml)$/;

/**
 * Starts the embedded VS Code with `REQUIRED_BUILT_INS` only. With `vsix`, it installs that package
 * and the activation probe, which creates `activationFile` when a window has activated it.
 */
export async function startTestServer({ vsix, args = [] }) {
  const allBuiltIns = path.join(getEmbeddedVSCode().directory, "extensions");
  const extensions = fs
    .readdirSync(allBuiltIns)
    .filter((name) => REQUIRED_BUILT_INS.test(name))
    .map((name) => path.join(allBuiltIns, name));
  if (vsix) extensions.push(path.join(root, "test/support/vscode/activationProbe"));
  const builtIns = createTemporaryDirectory();
  for (const target of extensions)
    fs.symlinkSync(target, path.join(builtIns, path.basename(target)), "junction");

  const activationFile = path.join(createTemporaryDirectory(), "activated");
  const server = await startServer({
    vsix,
    args: [...args, "--builtin-extensions-dir", builtIns],
    env: { TREESCRIBE_ACTIVATION_FILE: activationFile },
  });
  return { ...server, activationFile };
}
