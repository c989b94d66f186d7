// A directory that nothing describes is commented with the names of its largest parts.

import { flattenEntries, getVisibleChildren, type Entry } from "../../base/entry";
import type { FileSystem } from "../../base/fileSystem";
import { join } from "../../base/paths";
import { classifyDirectory, classifyFile, isCodeFile } from "../budget/entryRoles";
import { restatesName } from "../describe/words";

const SOURCE_FILE =
  /\.(?:[cm]?[jt]sx?|vue|svelte|astro|py|ipynb|go|rs|java|kt|scala|swift|cc?|cpp|cu|h|hpp|cs|rb|php|dart|exs?|lua|zig|sh|ps1)$/;
const PROSE_FILE = /\.(?:mdx?|rst|adoc)$/;
const DECLARATIVE_FILE = /\.(?:s?css|less|sql|proto|ya?ml|tf)$/;
const EXECUTABLE_FILE = /^[a-z][\w-]*$/;
/** Extensions, sequence numbers and the affixes of tests. */
const NAME_AFFIX = /(?<=.)\..*|^\d+[-_ ]|^_+|^tests?[-_]|[-_](?:tests?|spec)(?=\.|$)|Tests?(?=\.)/g;
const READABLE_NAME = /^\p{L}(?!.*\d[-_\d]\d)[\p{L}\d+_-]{1,23}$/u;
/** Directories that a toolchain requires, and names that any project has. */
const STRUCTURAL_NAME =
  /^(?:java|kotlin|com|org|include|app|conftest|setup|constants?|errors?|config|v\d+|.*[-_](?:zh|cn|ja)|\w+Main|android\w+)$/i;
/** A subdirectory with a structural name and this share of the files stands for its parent. */
const DOMINANT_SHARE = 2 / 3;
/** With fewer test files per source file, the tests are not marked by their names. */
const MIN_TEST_RATIO = 0.1;
const MAX_MEASURED_FILE_COUNT = 300;

/**
 * Returns the names of the children of `directory`, largest first, without those that restate
 * `ancestorNames`. Looks through levels such as `src/main/java/com/example`.
 */
export async function listPartNames(
  fileSystem: FileSystem,
  absolutePath: string,
  directory: Entry,
  ancestorNames: readonly string[],
): Promise<string[]> {
  const isContent = selectContentFilter(directory);
  const getLabel = ({ name }: Entry): string => {
    const label = stripDirectoryName(name.replace(NAME_AFFIX, ""), directory.name);
    return isContent === isProse ? label.toLowerCase().replaceAll("_", "-") : label;
  };
  const isInformative = (entry: Entry): boolean => {
    const label = getLabel(entry);
    const isReadable = READABLE_NAME.test(label) && !STRUCTURAL_NAME.test(label);
    return isReadable && !restatesName(label, ancestorNames);
  };

  const listNames = async (parent: Entry, parentPath: string): Promise<string[]> => {
    const children = getVisibleChildren(parent);
    // Beside sources, tests and assets are no parts.
    const isPart = ({ name, kind }: Entry): boolean =>
      kind === "file" ||
      isContent !== isSource ||
      children.length === 1 ||
      ["sources", "ordinary"].includes(classifyDirectory(name));
    const parts = children
      .filter((entry) => isPart(entry) && !entry.name.startsWith("."))
      .map((entry) => ({
        entry,
        fileCount: flattenEntries([entry]).filter(isContent).length,
        bytes: 0,
      }))
      .filter(({ fileCount }) => fileCount > 0);
    for (const part of parts.slice(0, MAX_MEASURED_FILE_COUNT))
      if (part.entry.kind === "file")
        part.bytes = (await fileSystem.stat(join(parentPath, part.entry.name)))?.stats?.size ?? 0;
    const [largest] = parts.sort((a, b) => b.fileCount - a.fileCount || b.bytes - a.bytes);
    const totalCount = parts.reduce((sum, { fileCount }) => sum + fileCount, 0);
    const isLevel =
      largest?.entry.kind === "directory" &&
      (parts.length === 1 ||
        (!isInformative(largest.entry) && largest.fileCount > totalCount * DOMINANT_SHARE));
    if (isLevel) return listNames(largest.entry, join(parentPath, largest.entry.name));
    return [
      ...new Set(
        parts
          .map(({ entry }) => entry)
          .filter(isInformative)
          .map(getLabel),
      ),
    ];
  };
  return listNames(directory, absolutePath);
}

/** Turns `menu_context` in `contexts` into `menu`, and `actionExport` in `actions` into `Export`. */
function stripDirectoryName(label: string, directoryName: string): string {
  const words = label.split(/(?=[-_])|(?<=[a-z])(?=[A-Z])/);
  const singular = directoryName.toLowerCase().replace(/s$/, "");
  const otherWords = words.filter((word) => word.toLowerCase().replace(/^[-_]/, "") !== singular);
  return otherWords.join("").replace(/^[-_]/, "");
}

const isSource = ({ name, kind }: Entry): boolean =>
  kind === "file" && ((SOURCE_FILE.test(name) && isCodeFile(name)) || EXECUTABLE_FILE.test(name));
const isTest = ({ name }: Entry): boolean =>
  classifyFile(name) === "test" || /^test-.*\./.test(name);
const isDeclarative = ({ name }: Entry): boolean => DECLARATIVE_FILE.test(name);
const isProse = ({ name }: Entry): boolean =>
  PROSE_FILE.test(name) && classifyFile(name) === "text";

/** Returns the filter for the files that `directory` exists for: tests, or else the most common kind. */
function selectContentFilter(directory: Entry): (entry: Entry) => boolean {
  const entries = flattenEntries([directory]);
  const count = (filter: (entry: Entry) => boolean): number => entries.filter(filter).length;
  const isTestDirectory = /test|spec|e2e|cypress|^(?:unit|integration|smoke)$/i.test(
    directory.name,
  );
  if (isTestDirectory && count(isTest) > count(isSource) * MIN_TEST_RATIO) return isTest;
  if (count(isProse) > count(isSource)) return isProse;
  return count(isSource) > 0 ? isSource : isDeclarative;
}
