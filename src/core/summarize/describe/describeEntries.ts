import type { DescribeRows, EntryKind, FileSystemEntry } from "../../base/entry";
import { RunCache, tryListDirectory, type FileSystem } from "../../base/fileSystem";
import { getBasename, getDirname, getRelativePath, join, LAST_EXTENSION } from "../../base/paths";
import { decodeText } from "../../base/text";
import type { WalkOptions } from "../../options/walkOptions";
import * as code from "./docComments";
import * as manifests from "./manifests";
import * as prose from "./prose";
import { isSensitivePath } from "./secrets";
import { extractDescription } from "./sentence";

/** Enough for a license and a list of imports above the description. */
const HEAD_BYTES = 8 * 1024;
/** Larger files are skipped on a file system that cannot read part of a file. */
const MAX_FILE_BYTES = 1024 * 1024;
const AUXILIARY_DIRECTORY = /^(?:tests?|e2e|docs?|examples?|scripts?|tools|bench(?:marks?)?)$/i;
const CONCURRENCY = 16;
const MAX_SEARCHED_FILE_COUNT = 200;

/** A type of file from which descriptions are extracted. */
interface DescriptionSource {
  /** Matches `parent/name` of the files that describe themselves. */
  filePattern?: RegExp;
  /** The relative paths that describe a directory, in order of preference. `*` is its name. */
  directoryFiles?: readonly string[];
  /** Matches the names of further files, any of which may describe their directory. */
  directoryFilePattern?: RegExp;
  /** Returns candidate paragraphs, best first. `head`, the start of the file, may end mid-line. */
  extract(head: string, stem: string): string[];
}

/** In order of preference. */
const DESCRIPTION_SOURCES: readonly DescriptionSource[] = [
  { directoryFiles: ["package.json", "composer.json"], extract: manifests.extractJsonDescription },
  { directoryFiles: ["Cargo.toml", "pyproject.toml"], extract: manifests.extractTomlDescription },
  { directoryFiles: ["pom.xml"], extract: manifests.extractMavenDescription },
  {
    directoryFiles: ["build.gradle.kts", "build.gradle", "*.gemspec", "setup.py"],
    extract: manifests.extractAssignedDescription,
  },
  {
    directoryFiles: [".md", ".markdown", ".mdx", ".rst", ".adoc", ".txt", ""].map(
      (suffix) => `README${suffix}`,
    ),
    extract: prose.extractReadmeIntroduction,
  },
  {
    filePattern: /\.pyi?$/,
    directoryFiles: ["__init__.py", "*/__init__.py", "src/*/__init__.py"],
    extract: code.extractPythonDocstring,
  },
  {
    filePattern: /\.go$/,
    directoryFiles: ["doc.go", "*.go", "main.go"],
    extract: code.extractGoPackageDoc,
  },
  {
    directoryFilePattern: /(?<!_test)\.go$/,
    // Any other comment above the package clause describes only its file.
    extract: (head) => code.extractGoPackageDoc(head).filter((text) => /^\s*Package /.test(text)),
  },
  {
    filePattern: /\.rs$/,
    directoryFiles: ["mod.rs", "src/lib.rs", "src/main.rs"],
    extract: code.extractRustModuleDoc,
  },
  {
    filePattern: /\.(?:[cm]?[jt]sx?|cc?|h|[ch]pp)$/,
    directoryFiles: ["package-info.java", "index.ts", "index.js", "src/index.ts"],
    extract: code.extractFileComments,
  },
  {
    filePattern: /\.(?:[cm]?[jt]sx?|pyi?|go|rs|java|kt|scala|swift|cs|php|dart|rb|h|hpp)$/,
    directoryFiles: ["*.go"],
    extract: code.extractDeclarationDoc,
  },
  // In other directories, a file without an extension could be a private key.
  { filePattern: /\.(?:ba|z|k)?sh$|^(?:bin|scripts?)\/[^.]+$/, extract: code.extractShellHeader },
  { directoryFiles: ["README.md"], extract: prose.extractReadmeTitle },
  // The title of a README is its directory's name, and that of a template does not describe it.
  {
    filePattern: /\/(?!readme|\w+_template\.)[^/]+\.(?:mdx?|markdown|rst|adoc)$/i,
    extract: prose.extractDocumentTitle,
  },
];

export interface DescriptionTarget {
  absolutePath: string;
  kind: EntryKind;
}

/** No file outside `boundary`, a real path, is read. */
type ReadOptions = Pick<WalkOptions, "boundary" | "scheduler">;

/**
 * Returns one-line descriptions of files and directories by absolute path. Pass siblings together:
 * a sentence shared by siblings, or by an entry and its parent, is not used for them.
 */
export function describeEntries(
  fileSystem: FileSystem,
  targets: readonly DescriptionTarget[],
  options: ReadOptions,
): Promise<Map<string, string>> {
  return new Describer(fileSystem, options).describe(targets);
}

/** Returns a function that describes rows by their paths relative to the root of the walk. */
export async function createRowDescriber(options: WalkOptions): Promise<DescribeRows> {
  const describer = new Describer(options.fileSystem, options);
  // Unlike `.`, the real path ends in the directory's name.
  const rootPath = (await options.fileSystem.realPath(options.rootPath)) ?? options.rootPath;
  return async (rows) => {
    const targets = rows.map(({ path, kind }) => ({ absolutePath: join(rootPath, path), kind }));
    const descendants = targets.filter(({ absolutePath }) => absolutePath !== rootPath);
    const root = { absolutePath: rootPath, kind: "directory" } as const;
    // The root is described separately, so that a file with the same sentence keeps it.
    const descriptions = new Map([
      ...(await describer.describe(descendants.length < targets.length ? [root] : [])),
      ...(await describer.describe(descendants)),
    ]);
    return targets.map(({ absolutePath }) => descriptions.get(absolutePath));
  };
}

/** Implements `describeEntries`, and caches listings and file contents between calls. */
class Describer {
  private readonly cache = new RunCache();

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly options: ReadOptions,
  ) {}

  async describe(targets: readonly DescriptionTarget[]): Promise<Map<string, string>> {
    const { scheduler } = this.options;
    const sentences = new Map<string, string>();
    // Siblings with a duplicate sentence, often from a manifest, are retried with other sources.
    const duplicates = new Set<string>();
    for (let pending = targets; pending.length > 0;) {
      for (let offset = 0; offset < pending.length; offset += CONCURRENCY) {
        const batch = pending.slice(offset, offset + CONCURRENCY);
        const results = await Promise.all(batch.map((item) => this.findSentence(item, duplicates)));
        batch.forEach(({ absolutePath }, index) => {
          if (results[index]) sentences.set(absolutePath, results[index]);
          else sentences.delete(absolutePath);
        });
        if (scheduler.shouldYield()) await scheduler.yield();
      }
      const seen = new Set<string>();
      for (const [path, sentence] of sentences) {
        const key = getSiblingKey(path, sentence);
        (seen.has(key) ? duplicates : seen).add(key);
      }
      pending = targets.filter(({ absolutePath }) =>
        duplicates.has(getSiblingKey(absolutePath, sentences.get(absolutePath))),
      );
    }
    return new Map(
      [...sentences].filter(([path, text]) => sentences.get(getDirname(path) ?? "") !== text),
    );
  }

  /** Returns the first description from DESCRIPTION_SOURCES that is not in `duplicates`. */
  private async findSentence(
    { absolutePath, kind }: DescriptionTarget,
    duplicates: ReadonlySet<string>,
  ): Promise<string | undefined> {
    const names = absolutePath.split("/").slice(-3).reverse();
    const [name, parentName] = names;
    const canList = kind === "directory" && (await this.isInBoundary(absolutePath));
    let fallback: string | undefined;
    for (const source of DESCRIPTION_SOURCES) {
      const { filePattern, extract } = source;
      const isMatch = kind === "file" && filePattern?.test(`${parentName}/${name}`);
      const candidates = canList ? await this.listCandidates(absolutePath, source) : [];
      for (const relativePath of isMatch ? [""] : candidates) {
        const file = isMatch ? absolutePath : await this.findFile(absolutePath, relativePath);
        if (file === undefined) continue;
        const head = await this.cache.getOrCompute("head", file, () => this.readHead(file));
        const stem = getBasename(file).replace(LAST_EXTENSION, "");
        const sentence = extractDescription(extract(head, stem), names);
        if (!sentence || duplicates.has(getSiblingKey(absolutePath, sentence))) continue;
        if (!isAuxiliaryManifest(relativePath, head, name)) return sentence;
        fallback ??= sentence;
      }
    }
    return fallback;
  }

  /** Returns the relative paths in which `source` may find a description of `directory`. */
  private async listCandidates(directory: string, source: DescriptionSource): Promise<string[]> {
    const { directoryFiles = [], directoryFilePattern } = source;
    if (!directoryFilePattern)
      return directoryFiles.map((path) => path.replace("*", () => getBasename(directory)));
    const names = [...(await this.listDirectory(directory)).keys()];
    return names
      .filter((name) => directoryFilePattern.test(name))
      .sort()
      .slice(0, MAX_SEARCHED_FILE_COUNT);
  }

  /** Returns the entries of `directory` by their lower-case names. */
  private listDirectory(directory: string): Promise<Map<string, FileSystemEntry>> {
    return this.cache.getOrCompute("listing", directory, async () => {
      const entries = (await tryListDirectory(this.fileSystem, directory)) ?? [];
      return new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]));
    });
  }

  /** Finds a regular file, ignoring case. Links are not followed, since one may point to a secret. */
  private async findFile(directory: string, relativePath: string): Promise<string | undefined> {
    const [first, ...rest] = relativePath.toLowerCase().split("/");
    const entry = (await this.listDirectory(directory)).get(first);
    if (entry?.kind !== (rest.length > 0 ? "directory" : "file")) return undefined;
    const path = join(directory, entry.name);
    return rest.length === 0 ? path : this.findFile(path, rest.join("/"));
  }

  /** Returns the first HEAD_BYTES of `file`, or "" if it is unreadable, sensitive or out of bounds. */
  private async readHead(file: string): Promise<string> {
    if (isSensitivePath(file) || !(await this.isInBoundary(file))) return "";
    const { fileSystem } = this;
    const read =
      fileSystem.readFileStart?.(file, HEAD_BYTES) ?? fileSystem.readFile(file, MAX_FILE_BYTES);
    const bytes = await read.catch(() => undefined);
    return bytes ? decodeText(bytes.subarray(0, HEAD_BYTES)).replace(/\r\n?/g, "\n") : "";
  }

  private async isInBoundary(path: string): Promise<boolean> {
    const { boundary } = this.options;
    if (boundary === undefined) return true;
    return getRelativePath(boundary, (await this.fileSystem.realPath(path)) ?? path) !== undefined;
  }
}

/** Whether a manifest only configures tools for its directory, so that a README ranks above it. */
function isAuxiliaryManifest(fileName: string, head: string, directoryName: string): boolean {
  if (!/\.(?:json|toml|xml)$/.test(fileName)) return false;
  const isUnpublished = /"private"\s*:\s*true|^publish *= *false/m.test(head);
  return isUnpublished || AUXILIARY_DIRECTORY.test(directoryName);
}

/** Returns a key that is equal for siblings with the same sentence. */
function getSiblingKey(absolutePath: string, sentence = ""): string {
  return `${getDirname(absolutePath)}\0${sentence.toLowerCase()}`;
}
