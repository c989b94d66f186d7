import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "./directories";
import { createIsolatedGit } from "./git";

/** This project as a new repository of one commit, with nothing installed or built. */
export function createProjectCopy() {
  const root = process.env.TREESCRIBE_ROOT!;
  const { git, listed } = createIsolatedGit();
  const copy = makeDirectory();
  for (const file of listed(root).filter((each) => fs.existsSync(path.join(root, each))))
    fs.cpSync(path.join(root, file), path.join(copy, file));
  for (const args of [["init"], ["add", "."], ["commit", "-m", "All"]]) git(copy, ...args);
  return copy;
}
