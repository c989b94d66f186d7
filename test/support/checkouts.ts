import path from "node:path";
import { join } from "../../src/core/base/paths";
import { Scheduler } from "../../src/core/base/scheduler";
import { createCloneWalkOptions } from "../../src/core/documents/project/cloneFileSystem";
import {
  resolveMarkerDirectory,
  resolveDocumentScope,
  type ScopeOptions,
} from "../../src/core/documents/project/scope";
import { tidyDefaults, type Options } from "../../src/core/options/optionTable";
import { openTree } from "../../src/core/walk/openTree";
import { asyncFileSystem } from "../../src/node/asyncFileSystem";
import { toLocation } from "../../src/node/location";
import { makeDirectory, type Files } from "./directories";
import { createIsolatedGit } from "./git";

/** A new repository with these files committed, ignored or not, and a git that runs in it. */
export function createCommittedRepository(files: Files | string[], ...initFlags: string[]) {
  const top = makeDirectory(files, "shop");
  const real = createIsolatedGit();
  const git = (...args: string[]) => real.git(top, ...args);
  git("init", "-b", "main", ...initFlags);
  git("add", "-Af");
  git("commit", "-m", "All");
  return { top, git, gitIn: real.git };
}

export const createDocumentScope = (
  top: string,
  rules: Partial<ScopeOptions> = {},
  document = "README.md",
) =>
  resolveDocumentScope(toLocation(path.join(top, document)), {
    fileSystem: asyncFileSystem,
    scheduler: new Scheduler(),
    ...rules,
  });

interface BlockOptions extends Partial<ScopeOptions> {
  document?: string;
  directory?: string;
  options?: Partial<Options>;
}

/** The sorted paths that a live block shows: `directory/`, `file`, `link -> target (its kind)`. */
export async function listBlockPaths(
  top: string,
  { document, directory, options, ...rules }: BlockOptions = {},
) {
  const scope = await createDocumentScope(top, rules, document);
  const location = await resolveMarkerDirectory(scope, directory ?? ".");
  const root = await openTree(
    await createCloneWalkOptions(scope, location, { ...tidyDefaults, ...options }),
  );
  const paths: string[] = [];
  const directories = [{ entry: root, at: "" }];
  for (const { entry, at: parentPath } of directories) {
    await entry.loadChildren?.();
    if (entry.error?.cause) throw new Error(entry.error.cause);
    for (const child of entry.children ?? []) {
      const [{ link, kind }, childPath] = [child, join(parentPath, child.name)];
      if (link) paths.push(`${childPath} -> ${link.target} (${link.kind ?? "nothing"})`);
      else paths.push(kind === "directory" ? `${childPath}/` : childPath);
      directories.push({ entry: child, at: childPath });
    }
  }
  return paths.sort();
}
