import fs from "node:fs";
import path from "node:path";
import { manifest, root } from "./project.mjs";

/**
 * For `npm install --global GIT_URL`, npm 11 clones us into a temporary directory and runs `npm install`
 * there. That inner run inherits `--global`, and puts a link to the clone where the package is to
 * go. The package would be unpacked through the link, and deleted with the clone. So the link is
 * turned back into the empty directory that the outer run made.
 */
export function undoGlobalLink({ env, platform } = process) {
  if (!env.npm_config_global_prefix) return;
  const modules = platform === "win32" ? "node_modules" : "lib/node_modules";
  const place = path.join(env.npm_config_global_prefix, modules, manifest.name);
  const isLink = fs.lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || !fs.existsSync(place) || fs.realpathSync(place) !== fs.realpathSync(root)) return;
  fs.unlinkSync(place);
  fs.mkdirSync(place);
}
