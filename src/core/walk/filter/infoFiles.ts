import { isDirectory } from "../../base/entry";
import { getRelativePath, join, resolve } from "../../base/paths";
import { decodeText, splitLines } from "../../base/text";
import { checkPatternLength, readNamedFile, readRuleFile } from "../../options/ruleFile";
import type { WalkOptions } from "../../options/walkOptions";
import type { Filter } from "./filter";
import { compileTreePattern, type Glob } from "./glob";
import { ROOT_ANCHOR } from "./patternList";

const SPACE_INDENT = /^ +[^\s#]/;

interface InfoComment {
  globs: Glob[];
  lines: string[];
}

interface InfoLayer {
  comments: InfoComment[];
  /** Converts a root-relative path to the path that the file's patterns are matched against. */
  mapPath(path: string): string;
}

/** Parses groups of pattern lines, each followed by the tab-indented lines of their comment. */
export function parseInfoFile(text: string, file: string): InfoComment[] {
  const comments: InfoComment[] = [];
  splitLines(text).forEach((line, index) => {
    const comment = comments.at(-1);
    if (line.startsWith("\t")) return void comment?.lines.push(line.slice(1));
    if (line.startsWith("#") || line.trim() === "") return;
    checkPatternLength(line, file, index + 1);
    const glob = compileTreePattern(line.trim(), false, true);
    if (comment?.lines.length === 0) comment.globs.push(glob);
    else comments.push({ globs: [glob], lines: [] });
  });
  return comments.filter((comment) => comment.lines.length > 0);
}

async function readInfoFile(
  request: WalkOptions,
  file: string,
  readBytes = readRuleFile,
): Promise<InfoComment[]> {
  const text = decodeText((await readBytes(request, file)) ?? new Uint8Array());
  const comments = parseInfoFile(text, file);
  // Many editors insert spaces for the Tab key, which turns every comment into a pattern.
  const lineIndex = splitLines(text).findIndex((line) => SPACE_INDENT.test(line));
  if (comments.length === 0 && lineIndex >= 0)
    request.warn?.(`${file}:${lineIndex + 1}: a comment must start with a tab, not with spaces.`);
  return comments;
}

/** Sets `comment` on entries from `.info` files. The first match in the deepest file applies. */
export async function createInfoFilter(request: WalkOptions): Promise<Filter> {
  const createFilter = (layers: readonly InfoLayer[]): Filter => ({
    annotate(entry, path) {
      for (const { comments, mapPath } of layers) {
        const matches = (glob: Glob): boolean =>
          glob.matches(entry.name, mapPath(path), isDirectory(entry));
        const comment = comments.find(({ globs }) => globs.some(matches));
        if (comment !== undefined) return void (entry.comment = comment.lines.join("\n"));
      }
    },
    enter(directory, entries) {
      if (!entries.some((entry) => entry.name === ".info" && entry.kind === "file")) return this;
      const mapPath = (path: string): string => getRelativePath(directory.path, path) ?? path;
      return readInfoFile(request, join(directory.absolutePath, ".info")).then((comments) =>
        createFilter([{ comments, mapPath }, ...layers]),
      );
    },
  });

  const { rootPath, workspaceRelativeRoot, userConfig, options, fileSystem } = request;
  const layers: InfoLayer[] = [];
  // In a workspace, the files of the root's ancestors apply, as they do in the sidebar.
  const names = workspaceRelativeRoot ? workspaceRelativeRoot.split("/") : [];
  for (let depth = 1; depth <= names.length; depth++) {
    const comments = await readInfoFile(request, resolve(rootPath, `${"../".repeat(depth)}.info`));
    const prefix = names.slice(-depth).join("/");
    layers.push({ comments, mapPath: (path) => join(prefix, path) });
  }
  // The patterns of other files are relative to the root, or start with its given or real path.
  const prefixes = ["", rootPath, (await fileSystem.realPath(rootPath)) ?? rootPath];
  const addLayers = (comments: InfoComment[]): void => {
    for (const prefix of comments.length > 0 ? prefixes : [])
      layers.push({ comments, mapPath: (path) => join(prefix, path).replace(ROOT_ANCHOR, "") });
  };
  for (const file of options.infoFiles) addLayers(await readInfoFile(request, file, readNamedFile));
  if (userConfig) addLayers(await readInfoFile(request, userConfig.info));
  return createFilter(layers);
}
