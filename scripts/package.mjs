import path from "node:path";
import { exitWithError, root } from "./setup/project.mjs";
import { packageVsix } from "./setup/vsix.mjs";

await packageVsix(path.join(root, "treescribe.vsix"), "inherit").catch(exitWithError);
