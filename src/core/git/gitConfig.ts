import { limits } from "../base/errors";
import type { RepositoryPaths } from "../base/fileSystem";
import { getDirname, hasDriveLetter, join, resolve } from "../base/paths";
import { fromBytes } from "../base/strayBytes";
import { LINE_END } from "../base/text";
import { readRuleFile } from "../options/ruleFile";
import type { WalkOptions } from "../options/walkOptions";
import { decodeVarint } from "./bytes";
import { matchesWildcard } from "./wildmatch";

const MAX_INCLUDE_DEPTH = 10;
/** A section header, a variable with an optional value, or a comment. */
const STATEMENT =
  /\[([\w.-]+)(?:\s+"((?:[^"\\\n]|\\.)*)")?\]|([a-z][\w-]*)[ \t]*(?:=((?:"(?:[^"\\\n]|\\[^])*"|[^"\\#;\n]|\\[^])*))?|[#;].*/gi;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", b: "\b", "\n": "" };
const DRIVE_AND_BACKSLASH = /^[a-z]:\\/i;
const ESCAPE_OR_QUOTE = /\\([^])|"/g;
const INCLUDE_CONDITION = /^(gitdir|worktree|onbranch|hasconfig:remote\.\*\.url)(\/i)?:(.*)$/;
const PATH_KEY = /^(?:core\.excludesfile|include(?:if)?\.path)$/;
const OPTIONAL_PREFIX = /^:\(optional\)/;
const OVERRIDE_KEY = /^([^.]+)(?:\.(.*))?\.([^.]+)$/;
const BRANCH_REF = /^(?:ref: )?refs\/heads\/(.*)/;
const REFTABLE_REF_BLOCK = "r".charCodeAt(0);
const REFTABLE_SYMBOLIC_REF = 3;

type Variable = [key: string, subsection: string | undefined, value: string];

/**
 * Reads git's configuration without running git, which an untrusted workspace and a browser do not
 * allow. Keys are `section.name` in lowercase. Later `files` override earlier ones.
 */
export async function readGitConfig(
  request: WalkOptions,
  files: readonly string[],
  repository: RepositoryPaths,
): Promise<Map<string, string>> {
  const { home = "", gitOverrides = [] } = request.userConfig ?? {};
  const config = new Map<string, string>();
  const remoteUrls: string[] = [];
  let firstPassUrls: string[] = [];
  let hasRemoteCondition = false;
  const loadFile = async (file: string, depth: number): Promise<void> => {
    const bytes = depth < MAX_INCLUDE_DEPTH ? await readRuleFile(request, file) : undefined;
    if (bytes) await apply(parseVariables(fromBytes(bytes)), file, depth);
  };
  const apply = async (variables: Iterable<Variable>, file = "", depth = 0): Promise<void> => {
    for (const [key, subsection, rawValue] of variables) {
      const value = PATH_KEY.test(key) ? rawValue.replace(OPTIONAL_PREFIX, "") : rawValue;
      const base = key.startsWith("include") ? (getDirname(file) ?? "") : repository.workTree;
      const path = resolve(base, expandHome(value, home));
      // An optional path that does not exist is treated as unset.
      if (value !== rawValue && !(await request.fileSystem.stat(path))) continue;
      if (key === "remote.url") remoteUrls.push(value);
      hasRemoteCondition ||= subsection?.startsWith("hasconfig:") === true;
      const isIncluded =
        key === "include.path" ||
        (key === "includeif.path" &&
          (await evaluateCondition(request, subsection ?? "", file, repository, firstPassUrls)));
      if (isIncluded) await loadFile(path, depth + 1);
      else if (subsection === undefined) config.set(key, value);
    }
  };
  const loadAll = async (): Promise<void> => {
    config.clear();
    for (const file of files) await loadFile(file, 0);
    await apply(gitOverrides.map(parseOverride));
  };
  await loadAll();
  // An `includeIf` may refer to a remote that is defined after it, which needs a second pass.
  firstPassUrls = [...remoteUrls];
  if (hasRemoteCondition) await loadAll();
  return config;
}

/** Replaces a leading `~/` with `home`, and the backslashes of a Windows path with slashes. */
export function expandHome(path: string, home: string): string {
  if (DRIVE_AND_BACKSLASH.test(path)) return path.replaceAll("\\", "/");
  return path.startsWith("~/") ? join(home, path.slice(2)) : path;
}

function parseOverride([key, value]: readonly [string, string]): Variable {
  const [, section, subsection, name] = OVERRIDE_KEY.exec(key) ?? [];
  return [`${section}.${name}`.toLowerCase(), subsection, value];
}

function* parseVariables(text: string): Generator<Variable> {
  let section = "";
  let subsection: string | undefined;
  for (const match of text.replaceAll("\r\n", "\n").matchAll(STATEMENT)) {
    const [, header, quoted, name, rawValue = "true"] = match;
    if (header !== undefined) [section, subsection] = [header, quoted?.replace(/\\(.)/g, "$1")];
    if (name === undefined) continue;
    const value = rawValue
      .trim()
      .replace(ESCAPE_OR_QUOTE, (_, escaped: string = "") => ESCAPES[escaped] ?? escaped);
    yield [`${section}.${name}`.toLowerCase(), subsection, value];
  }
}

/** Evaluates the condition of an `includeIf` section in `configFile`. */
async function evaluateCondition(
  request: WalkOptions,
  condition: string,
  configFile: string,
  { workTree, gitDirectory }: RepositoryPaths,
  remoteUrls: readonly string[],
): Promise<boolean> {
  const [, kind, caseFlag, rawPattern] = INCLUDE_CONDITION.exec(condition) ?? [];
  if (kind === undefined) return false;
  if (kind.startsWith("hasconfig")) return !caseFlag && matchesAny(rawPattern, remoteUrls);
  let pattern = rawPattern.endsWith("/") ? `${rawPattern}**` : rawPattern;
  if (kind === "onbranch") {
    const branch = BRANCH_REF.exec(await readHead(request, gitDirectory))?.[1];
    return branch !== undefined && matchesAny(pattern, [branch]);
  }
  const getRealPath = async (path: string): Promise<string> =>
    (await request.fileSystem.realPath(path)) ?? path;
  const { home = "", logicalDirectory } = request.userConfig ?? {};
  pattern = pattern.startsWith("./")
    ? join(getDirname(await getRealPath(configFile)) ?? "", pattern.slice(2))
    : expandHome(pattern, await getRealPath(home));
  if (!pattern.startsWith("/") && !hasDriveLetter(pattern)) pattern = `**/${pattern}`;
  const paths = kind === "gitdir" ? [await getRealPath(gitDirectory)] : [workTree];
  if (kind === "gitdir" && gitDirectory === join(workTree, ".git")) {
    const isAtRoot = logicalDirectory && (await getRealPath(logicalDirectory)) === workTree;
    paths.push(isAtRoot ? join(logicalDirectory, ".git") : gitDirectory);
  }
  return matchesAny(pattern, paths, caseFlag !== undefined);
}

function matchesAny(pattern: string, paths: readonly string[], ignoreCase = false): boolean {
  return paths.some((path) => matchesWildcard(pattern, path, ignoreCase));
}

/** Returns the value of `HEAD` from the newest reftable that has one, or from the `HEAD` file. */
async function readHead(request: WalkOptions, gitDirectory: string): Promise<string> {
  const readText = async (name: string): Promise<string> =>
    fromBytes((await readRuleFile(request, join(gitDirectory, name))) ?? new Uint8Array());
  const tableNames = (await readText("reftable/tables.list")).split(LINE_END).filter(Boolean);
  for (const name of tableNames.reverse()) {
    const tablePath = join(gitDirectory, `reftable/${name}`);
    const table = await request.fileSystem.readFile(tablePath, limits.gitIndexBytes);
    const target = table && findHeadTarget(table);
    if (target !== undefined) return target;
  }
  return readText("HEAD");
}

/**
 * The target of `HEAD` in a reftable: "" if it is detached, and undefined if it has no record.
 * Records are sorted by name, so it is in the first block. See https://git-scm.com/docs/reftable.
 */
function findHeadTarget(table: Uint8Array): string | undefined {
  const isVersion1 = table[4] === 1;
  const idLength = !isVersion1 && fromBytes(table.subarray(24, 28)) === "s256" ? 32 : 20;
  let offset = isVersion1 ? 24 : 28;
  if (table[offset] !== REFTABLE_REF_BLOCK) return undefined;
  const blockEnd = (table[offset + 1] << 16) | (table[offset + 2] << 8) | table[offset + 3];
  const restartCount = (table[blockEnd - 2] << 8) | table[blockEnd - 1];
  const recordsEnd = Math.min(blockEnd - 2 - 3 * restartCount, table.length);
  offset += 4;
  const readVarint = (): number => {
    const { value, end } = decodeVarint(table, offset);
    offset = end;
    return value;
  };
  const readString = (length: number): string =>
    fromBytes(table.subarray(offset, (offset += length)));
  for (let name = ""; offset < recordsEnd && name < "HEAD";) {
    const [prefixLength, suffixAndType] = [readVarint(), readVarint()];
    name = name.slice(0, prefixLength) + readString(suffixAndType >>> 3);
    readVarint(); // The update index.
    // The other value types have 0, 1 or 2 object ids.
    const valueType = suffixAndType & 7;
    const isSymbolic = valueType === REFTABLE_SYMBOLIC_REF;
    const value = readString(isSymbolic ? readVarint() : valueType * idLength);
    if (name === "HEAD") return isSymbolic ? value : "";
  }
  return undefined;
}
