import fs from "node:fs";
import type { Change, LineCounts } from "../core/base/entry";
import { join } from "../core/base/paths";
import { resolveDiffBase, validateRevision } from "./diffBase";
import { withIndexCopy } from "./git";
import { toLocation, toSystemPath } from "./location";

/** Added lines, removed lines and the path. For a rename, two path fields follow instead. */
const NUMSTAT = /^(\d+|-)\t(\d+|-)\t(.*)$/s;
/** Git treats a file as binary if it has a NUL within this many bytes. */
const BINARY_CHECK_BYTES = 8000;
const LINE_FEED = 10;

const STATES: Record<string, Change["state"]> = {
  A: "added",
  C: "added",
  D: "deleted",
  R: "renamed",
};

const SUBMODULE_MODE = "160000";

interface ChangeQuery {
  /** A branch or commit, or a range such as `a..b`. */
  ref?: string;
  /** Only what is staged. */
  staged?: boolean;
  /** Only what is not staged: the working tree is compared with the index, and `ref` is not used. */
  unstaged?: boolean;
  /** Count the lines added and removed. */
  stat?: boolean;
  /** The git executable. Defaults to `git` on the PATH. */
  git?: string;
}

/**
 * Returns the changes in `directory` since the merge base with `query.ref`, as a pull request shows
 * them, plus untracked files. A range compares its two ends. Paths are relative to `directory`.
 */
export async function readChanges(directory: string, query: ChangeQuery): Promise<Change[]> {
  const { ref = "HEAD", staged, unstaged, stat } = query;
  validateRevision(ref);
  const isRange = ref.includes("..");
  const changes = await withIndexCopy(directory, { program: query.git }, async (git) => {
    const cachedFlag = staged && !isRange ? ["--cached"] : [];
    const base = unstaged ? [] : [...cachedFlag, await resolveDiffBase(git, ref)];
    // Git compares each file once for both formats.
    const formats = stat ? ["--raw", "--numstat"] : ["--raw"];
    const untrackedFlags = staged ? [] : ["--others", "--exclude-standard"];
    const [diff, files] = await Promise.all([
      git("diff", ...formats, "-z", "-M", "--relative", ...base, "--"),
      isRange ? "" : git("ls-files", "-t", "-z", "--unmerged", ...untrackedFlags),
    ]);
    return addListedFiles(parseDiff(diff), files);
  });
  // A diff has no line counts for untracked files.
  for (const change of stat ? changes : []) {
    if (change.state !== "added" || change.lines) continue;
    const path = toSystemPath(join(toLocation(directory), change.path));
    // A file that cannot be read is still a change, though of unknown size.
    change.lines = await countNewFileLines(path).catch(() => undefined);
  }
  return changes;
}

/** Parses the records of `git diff -z --raw`, and those of `--numstat`, which follow them. */
function parseDiff(diff: string): Map<string, Change> {
  const changes = new Map<string, Change>();
  const fields = diff.split("\0");
  for (let index = 0; index + 1 < fields.length; index++) {
    const [, added, removed, countedPath] = NUMSTAT.exec(fields[index]) ?? [];
    if (added !== undefined) {
      const change = changes.get(countedPath || fields[(index += 2)]);
      if (change)
        change.lines =
          added === "-" ? "binary" : { added: Number(added), removed: Number(removed) };
      continue;
    }
    const [oldMode, newMode, , , [letter]] = fields[index].slice(1).split(" ");
    const oldPath = "RC".includes(letter) ? fields[++index] : undefined;
    const path = fields[++index];
    changes.set(path, {
      path,
      state: STATES[letter] ?? "modified",
      from: letter === "R" ? oldPath : undefined,
      isDirectory: (letter === "D" ? oldMode : newMode) === SUBMODULE_MODE,
    });
  }
  return changes;
}

/** Returns `changes` plus the untracked and conflicted `files`, from `git ls-files -t -z`. */
function addListedFiles(changes: Map<string, Change>, files: string): Change[] {
  for (const record of files.split("\0").slice(0, -1)) {
    if (record.startsWith("? ")) {
      // Git lists an untracked nested repository with a trailing slash.
      const isDirectory = record.endsWith("/");
      const path = record.slice(2, isDirectory ? -1 : undefined);
      if (!changes.has(path)) changes.set(path, { path, state: "added", isDirectory });
    } else {
      // A conflict has no line counts, which would include the conflict markers.
      const path = record.slice(record.indexOf("\t") + 1);
      changes.set(path, { path, state: "in conflict" });
    }
  }
  return [...changes.values()];
}

async function countNewFileLines(
  path: string | Buffer,
): Promise<LineCounts | "binary" | undefined> {
  const stats = await fs.promises.lstat(path);
  // Git stores a link as one line that contains its target.
  if (stats.isSymbolicLink()) return { added: 1, removed: 0 };
  if (!stats.isFile()) return undefined;
  let added = 0;
  let lastByte: number | undefined;
  for await (const chunk of fs.createReadStream(path) as AsyncIterable<Buffer>) {
    if (lastByte === undefined && chunk.subarray(0, BINARY_CHECK_BYTES).includes(0))
      return "binary";
    for (
      let index = chunk.indexOf(LINE_FEED);
      index >= 0;
      index = chunk.indexOf(LINE_FEED, index + 1)
    )
      added++;
    lastByte = chunk.at(-1);
  }
  return { added: added + Number(lastByte !== undefined && lastByte !== LINE_FEED), removed: 0 };
}
