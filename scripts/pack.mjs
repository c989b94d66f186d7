// The npm lifecycle scripts that edit package.json. The installed package must declare no scripts,
// because npm warns about each one, and an install from git needs few of the devDependencies.
import fs from "node:fs";
import path from "node:path";
import { build } from "./build.mjs";
import { getCommandPackages } from "./setup/commandPackages.mjs";
import { undoGlobalLink } from "./setup/globalLink.mjs";
import { cache, exitWithError, manifest, root } from "./setup/project.mjs";

const manifestPath = path.join(root, "package.json");
const backupPath = path.join(cache, "package.json.backup");
const installedManifest = { ...manifest, scripts: undefined, devDependencies: undefined };

/** Whether this is npm's temporary clone for `npm install GIT_URL`. */
const isTemporaryClone =
  Boolean(process.env._PACOTE_NO_PREPARE_) && path.basename(root).startsWith("git-clone");

const lifecycleScripts = {
  /** npm 12 runs this before it installs the devDependencies. */
  preinstall() {
    if (isTemporaryClone) writeManifest({ ...manifest, devDependencies: getCommandPackages() });
  },

  async prepare() {
    await build({ commandOnly: isTemporaryClone || process.env.npm_config_global === "true" });
    if (!isTemporaryClone) return;
    writeManifest(installedManifest);
    undoGlobalLink();
  },

  async prepack() {
    await build({ commandOnly: true });
    // If npm cannot write the tarball, it skips `postpack`.
    const destination = path.resolve(
      process.env.INIT_CWD,
      process.env.npm_config_pack_destination ?? ".",
    );
    for (const directory of [destination, cache]) fs.mkdirSync(directory, { recursive: true });
    fs.copyFileSync(manifestPath, backupPath);
    writeManifest(installedManifest);
  },

  postpack() {
    fs.copyFileSync(backupPath, manifestPath);
  },
};

function writeManifest(content) {
  fs.writeFileSync(manifestPath, `${JSON.stringify(content, undefined, 2)}\n`);
}

await Promise.try(lifecycleScripts[process.env.npm_lifecycle_event]).catch(exitWithError);
