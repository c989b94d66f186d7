import fs from "node:fs";
import path from "node:path";
import { readGitOutput } from "./git.mjs";

/**
 * Replaces each glob by the files and directories that it matches, less those that git ignores. A path
 * that exists is no glob. One that matches nothing stays, for the command to refuse.
 */
export async function expandGlobs(lines) {
  const isGlob = (line) => /[*?[{]/.test(line) && !fs.existsSync(line);
  if (!lines.some(isGlob)) return lines;
  const { minimatch } = await import("minimatch");
  const entries = listWorkingDirectoryEntries();
  const expand = (line) => {
    // A directory is searched for its documents, where `docs/**` would name each picture too.
    const glob = line.replace(/^\.\//, "").replace(/\/(\*\*)?$/, "");
    if (glob === "**") return ["."];
    const found = minimatch.match(entries, glob, { dot: true, nonegate: true, nocomment: true });
    return found.length > 0 ? found : [line];
  };
  return [...new Set(lines.flatMap((line) => (isGlob(line) ? expand(line) : [line])))];
}

/** The files below the current directory, and the directories that hold them. */
function listWorkingDirectoryEntries() {
  const files =
    readGitOutput("ls-files", "-z", "--cached", "--others", "--exclude-standard")?.split("\0") ??
    fs.readdirSync(".", { recursive: true }).map((file) => file.replaceAll(path.sep, "/"));
  const entries = new Set();
  // A sparse checkout lacks some of the files that git lists.
  for (const file of files.filter((each) => fs.existsSync(each)))
    for (let at = file; at !== "." && !entries.has(at); at = path.posix.dirname(at))
      entries.add(at);
  return [...entries].sort();
}
