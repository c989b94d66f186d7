import { measureDisplayWidth } from "../../base/displayWidth";
import type { Entry } from "../../base/entry";
import type { FileSystem } from "../../base/fileSystem";
import { getBasename, getDirname, join, LAST_EXTENSION } from "../../base/paths";
import { decodeText } from "../../base/text";
import type { WalkOptions } from "../../options/walkOptions";
import { classifyFile } from "../budget/entryRoles";
import { extractDeclarationDoc, findDominantDeclaration } from "../describe/docComments";
import { isSensitivePath } from "../describe/secrets";
import { capitalize, extractDescription, shortenToPhrase } from "../describe/sentence";
import { countNewWords } from "../describe/words";
import { findConventionalComment, NAME_LIST } from "./conventionalComments";
import { listPartNames } from "./partNames";

/** A comment that cannot be shortened to this width is unlikely to fit beside the widest name. */
const TYPICAL_COMMENT_WIDTH = 72;
/** After a conventional phrase, fewer names than `min` are informative. */
const LISTED_NAME_COUNT = { min: 3, minAfterPhrase: 2, max: 6 };
const MAX_SOURCE_BYTES = 512 * 1024;
/** Sentences that do not say what an entry is for. */
const NON_DESCRIPTIONS = [
  // A statement: the main clause has an auxiliary verb.
  /^(?:(?!\b(?:that|which|who|what|where|when|how|if|whether)\b)[^,;:(—])*\b(?:is|are|was|has|have|can|will|should|must)\b/i,
  // A statement about a product or a technique: "Shop ships with a cart".
  /^(?:(?!which |that )\S+ ){1,2}(?:ships|comes|produces|uses|requires|needs) /i,
  // An instruction, or a part of a longer text.
  /\b(?:i|we|you|please|the following)\s/i,
  /^(?:(?:run|use|call) this|view|get|construct|set|to|this|these|it|here|there|each|every|part of)\b/i,
  // A note on a change.
  /^(?:added|removed|kept|updated|fixed|changed) (?:an?|the) /i,
  // A count, a label with a value, a warning in capitals, a banner, or leftover markup.
  /^[\d,]+ |^[^:]+: \S+$|^[A-Z]{4,} [A-Z]{3,}\b|──| # |&\w+;| godoc$/,
];
/** The comment of an index file that is about that file, not about its directory. */
const INDEX_FILE_COMMENT = /\b(?:entry|barrel|(?:re-?)?exports|export point|public surface)\b/i;
/** The README of a `docs` or `tests` directory describes it only if it has one of these words. */
const TOPICS = [
  { name: /^(?:docs?|documentation)$/i, text: /doc|guide|manual|site|how|[^ -~]/i },
  { name: /^tests?$/i, text: /test|[^ -~]/i },
];
/** Words before a noun phrase that add nothing to it, a reference, a final dash and enclosing parentheses. */
const REDUNDANT_TEXT =
  /^(?:(?:module|package|library crate|directory) containing|base package for|contains|represents|(?:the )?(?:source )?code (?:for|relat(?:ing|ed) to)) (?=\S+ \S)| \(see [^()]*\)$| -$|^（(.*)）$/gi;

/** Chooses the comments of an overview, for entries identified by their relative paths. */
export class RowCommenter {
  /** The descriptions of each entry, best first. */
  private readonly candidates = new Map<string, string[]>();

  constructor(
    /** The full tree by relative path. */
    private readonly entries: ReadonlyMap<string, Entry>,
    /** The comments from the project's documents, by absolute path. */
    private readonly documented: ReadonlyMap<string, string[]>,
    private readonly walkOptions: WalkOptions,
    /** Unlike the file system of `walkOptions`, it reports sizes. */
    private readonly diskFileSystem: FileSystem,
  ) {}

  /** Reads the descriptions of the siblings `paths`, for `getComment`. */
  async loadDescriptions(paths: readonly string[]): Promise<void> {
    const newPaths = paths.filter((path) => !this.candidates.has(path));
    const ownDescriptions = await this.readOwnDescriptions(newPaths);
    for (const [index, path] of newPaths.entries()) {
      const own = ownDescriptions[index] ?? "";
      const parentTexts = this.candidates.get(getDirname(path) ?? "") ?? [];
      const texts = [
        this.isAboutEntry(own, path) ? own : "",
        ...(this.documented.get(join(this.walkOptions.rootPath, path)) ?? []),
        (await this.readIndirectDescription(path)) ?? "",
      ].map((text) => capitalize(text.replace(REDUNDANT_TEXT, "$1")));
      const isUsable = (text: string): boolean =>
        !parentTexts.includes(text) &&
        // In a document, a line of `ls` output reads as one name with a comment.
        !text
          .toLowerCase()
          .split(" ")
          .every((word) => this.entries.has(join(getDirname(path) ?? "", word))) &&
        !NON_DESCRIPTIONS.some((pattern) => pattern.test(text));
      this.candidates.set(path, texts.filter(isUsable));
    }
  }

  /** Returns the best description that says more than the name, or else a conventional comment. */
  getComment(path: string, maxWidth = TYPICAL_COMMENT_WIDTH): string | undefined {
    const entry = this.getEntry(path);
    const conventional = findConventionalComment(path, entry);
    // One word beyond the name says less than a convention does, and too little about a file.
    const minWordCount = entry.kind === "file" || conventional ? 2 : 1;
    const description = this.candidates
      .get(path)
      ?.map((text) => shortenToPhrase(text, maxWidth))
      .find((text) => text && countNewWords(text, this.getNames(path)) >= minWordCount);
    if (description) return description;
    const isComplete = conventional !== undefined && !conventional.includes(NAME_LIST);
    return isComplete ? shortenToPhrase(conventional, maxWidth) : undefined;
  }

  /** Returns a comment that names the largest parts of the directory `path` in `maxWidth` columns. */
  async listParts(path: string, maxWidth: number): Promise<string | undefined> {
    const [directory, absolutePath] = [this.getEntry(path), join(this.walkOptions.rootPath, path)];
    const names = await listPartNames(
      this.diskFileSystem,
      absolutePath,
      directory,
      this.getNames(path),
    );
    const conventional = findConventionalComment(path, directory);
    const formatComment = (listed: string[]): string => {
      const items = listed.length < names.length ? [...listed, "more"] : listed;
      const list = items.join(", ").replace(/, (?!.*, )/, " and ");
      return (conventional ?? `Includes ${NAME_LIST}`).replace(NAME_LIST, list);
    };
    const listed: string[] = [];
    for (const name of names.slice(0, LISTED_NAME_COUNT.max))
      if (measureDisplayWidth(formatComment([...listed, name])) <= maxWidth) listed.push(name);
    const minCount = conventional
      ? Math.min(LISTED_NAME_COUNT.minAfterPhrase, directory.children?.length || 1)
      : LISTED_NAME_COUNT.min;
    return listed.length >= minCount ? formatComment(listed) : undefined;
  }

  /** Returns what `--describe` gives for each of `paths`. */
  private async readOwnDescriptions(paths: readonly string[]): Promise<(string | undefined)[]> {
    const rows = paths.map((path) => ({ path, kind: this.getEntry(path).kind }));
    return (await this.getEntry("").describeRows?.(rows)) ?? [];
  }

  /** Whether `description`, from a file in the entry `path`, is about the entry as a whole. */
  private isAboutEntry(description: string, path: string): boolean {
    const { name, kind } = this.getEntry(path);
    if (kind !== "directory") return true;
    const topic = TOPICS.find((candidate) => candidate.name.test(name));
    return topic?.text.test(description) ?? !INDEX_FILE_COMMENT.test(description);
  }

  /** Describes a file by its main declaration, and a directory by its Rust module or its project. */
  private async readIndirectDescription(path: string): Promise<string | undefined> {
    const { name, kind } = this.getEntry(path);
    const { fileSystem, rootPath } = this.walkOptions;
    if (kind === "directory") {
      const moduleFile = `${path}.rs`;
      if (this.entries.has(moduleFile)) return (await this.readOwnDescriptions([moduleFile]))[0];
      const isMainPackage = path.replace(/^(?:src|lib|Sources)\//, "") === getBasename(rootPath);
      return isMainPackage ? (await this.readOwnDescriptions([""]))[0] : undefined;
    }
    const file = join(rootPath, path);
    if (kind !== "file" || classifyFile(name) !== "code" || isSensitivePath(file)) return undefined;
    const bytes = await fileSystem.readFile(file, MAX_SOURCE_BYTES).catch(() => undefined);
    const source = bytes ? decodeText(bytes).replace(/\r\n?/g, "\n") : "";
    return [name.replace(LAST_EXTENSION, ""), findDominantDeclaration(source)]
      .filter((mainName) => mainName !== undefined)
      .map((mainName) =>
        extractDescription(extractDeclarationDoc(source, mainName), [
          mainName,
          ...this.getNames(path),
        ]),
      )
      .find(Boolean);
  }

  private getEntry(path: string): Entry {
    return this.entries.get(path) as Entry;
  }

  /** Returns the name of the entry `path`, then those of its ancestors up to the project. */
  private getNames(path: string): string[] {
    return [...path.split("/").reverse(), getBasename(this.walkOptions.rootPath)];
  }
}
