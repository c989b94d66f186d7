import path from "node:path";
import { buildDist } from "./dist.mjs";
import { createTemporaryDirectory } from "./exit.mjs";
import { root } from "./project.mjs";
import { runStep } from "./runStep.mjs";

/** Builds and packages the extension; by default into a temporary directory. */
export async function packageVsix(
  file = path.join(createTemporaryDirectory(), "treescribe.vsix"),
  stdout,
) {
  buildDist();
  const vsce = path.join(root, "node_modules/@vscode/vsce/vsce");
  // esbuild has bundled the dependencies, and there is no repository to point links at.
  const flags = ["--no-dependencies", "--allow-missing-repository", "--no-rewrite-relative-links"];
  // The README's pictures and links would not resolve on the extension's page.
  flags.push("--readme-path", "media/extension.md");
  const options = { cwd: root, stdio: ["ignore", stdout ?? "ignore", "pipe"] };
  const args = [vsce, "package", ...flags, "--out", file];
  const { stderr } = runStep("Packaging the VSIX", process.execPath, args, options);
  // vsce mistakes the lazily loaded chunks for unbundled files.
  process.stderr.write(stderr.replace(/^.*you should bundle your extension.*\n+/m, ""));
  return file;
}
