import { getVisibleChildren, isDirectory, type Entry } from "../../base/entry";
import type { Scheduler } from "../../base/scheduler";
/** The purpose of a directory, inferred from its name. */
export type DirectoryRole = "sources" | "ordinary" | "support" | "external";

export type FileRole = "projectFile" | "entryPoint" | "code" | "test" | "text" | "minor" | "noise";

const toAlternation = (list: string): string => `(?:${list.trim().split(/\s+/).join("|")})`;
const matchName = (list: string): RegExp => new RegExp(`^${toAlternation(list)}$`, "i");
const matchExtension = (list: string): RegExp => new RegExp(`\\.${toAlternation(list)}$`, "i");

const SOURCES_DIRECTORY = matchName(String.raw`
  src sources? libs? apps? pkg packages crates modules cmd internal include`);
/** Tests, documentation, examples, assets and scripts: listed, but rarely expanded. */
const SUPPORT_DIRECTORY = matchName(String.raw`
  (?:.*[._-])?(?:tests?|specs?|e2e|docs?) tests?[._-].* __\w+__ testing testdata fixtures? mocks?
  snapshots? bench(?:es|marks?)? cypress documentation man examples? samples? demos?
  playgrounds? fuzz templates?(?:-.*)?
  assets static public res resources media images? imgs? icons? fonts? screenshots?
  locales? i18n l10n translations migrations scripts? hack ci`);
/** Generated output and third-party code. */
const EXTERNAL_DIRECTORY = matchName(String.raw`
  \..* vendors? third[_-]?party node_modules bower_components pods venv
  dist build out target obj coverage generated tmp temp logs`);

const README = matchName(String.raw`readme(?:\.[a-z]+)?`);
const MANIFEST = matchName(String.raw`
  package\.json deno\.jsonc? cargo\.toml go\.mod pyproject\.toml setup\.py
  pom\.xml build\.(?:gradle(?:\.kts)?|sbt|zig) gemfile composer\.json mix\.exs
  pubspec\.yaml package\.swift cmakelists\.txt meson\.build .*\.(?:sln|[cf]sproj|cabal|gemspec)`);
const BUILD_FILE = matchName(String.raw`requirements\.txt makefile dockerfile`);
const ENTRY_POINT = /^(?:main|__main__|index|app|lib|program|server|cli)\.[a-z]+$/i;
const GENERATED = matchExtension(
  String.raw`lock lockb sum map snap log min\.\w+ pb\.\w+ pyc o class`,
);
const LOCKFILE = /[.-](?:lock|shrinkwrap)\.(?:json|ya?ml)$/i;
const ASSET = matchExtension(String.raw`
  png jpe?g gif svg ico icns webp avif bmp tiff? psd woff2? [ot]tf eot mp[34] wav ogg webm mov
  pdf zip gz tgz jar dll so exe bin`);
const TEST_FILE = /[._-](?:tests?|specs?|stories)\.\w+$|^test_|[a-z]Tests?\.\w+$/;
/** Licenses, translated READMEs, package markers and build wrappers. */
const BOILERPLATE_FILE = matchName(String.raw`
  (?:licen[cs]e|copying|notice|authors|code_of_conduct|codeowners)(?:-\w+)?(?:\.(?:md|txt|rst))?
  readme[._-].+\.\w+ __init__\.py \w+-info\.java
  dockerfile\..+ (?:gradlew|mvnw)(?:\.\w+)?`);
/** Prose, data and tool configuration. */
const TEXT = matchExtension(String.raw`
  mdx? rst adoc txt jsonc? ya?ml toml ini cfg conf properties xml csv tsv po typed config\.\w+ d\.ts`);

/** Classifies a directory by its name. For a condensed name such as `src/main`, uses the first segment. */
export function classifyDirectory(name: string): DirectoryRole {
  const [first] = name.split("/");
  if (EXTERNAL_DIRECTORY.test(first)) return "external";
  if (SUPPORT_DIRECTORY.test(first)) return "support";
  return SOURCES_DIRECTORY.test(first) ? "sources" : "ordinary";
}

/** Classifies a file by its name. An unknown extension counts as code, so any language works. */
export function classifyFile(name: string): FileRole {
  if (GENERATED.test(name) || LOCKFILE.test(name) || ASSET.test(name)) return "noise";
  if (isReadmeOrManifest(name) || BUILD_FILE.test(name)) return "projectFile";
  if (name.startsWith(".") || BOILERPLATE_FILE.test(name)) return "minor";
  if (TEST_FILE.test(name)) return "test";
  if (TEXT.test(name) || !name.includes(".")) return "text";
  return ENTRY_POINT.test(name) ? "entryPoint" : "code";
}

export const isManifest = (name: string): boolean => MANIFEST.test(name);
export const isReadmeOrManifest = (name: string): boolean => README.test(name) || isManifest(name);

export function isCodeFile(name: string): boolean {
  return ["code", "entryPoint"].includes(classifyFile(name));
}

/** Whether `directory` is a link in a chain such as `com/example/shop`, whose names have no role. */
export function hasSingleChild(directory: Entry): boolean {
  return getVisibleChildren(directory).length === 1;
}

/** Returns the number of code files below a directory, or 0 for any other entry. */
export type CodeCounter = (entry: Entry) => number;

/**
 * Counts the code files below each directory, excluding support and external subdirectories.
 * `directories` must be in pre-order.
 */
export async function countCodeFiles(
  directories: readonly Entry[],
  scheduler: Scheduler,
): Promise<CodeCounter> {
  const counts = new Map<Entry, number>();
  for (const directory of directories.toReversed()) {
    let count = 0;
    for (const child of getVisibleChildren(directory)) {
      if (!isDirectory(child)) count += Number(isCodeFile(child.name));
      else if (
        hasSingleChild(directory) ||
        ["sources", "ordinary"].includes(classifyDirectory(child.name))
      )
        count += counts.get(child) ?? 0;
      if (scheduler.shouldYield()) await scheduler.yield();
    }
    counts.set(directory, count);
  }
  return (entry) => counts.get(entry) ?? 0;
}

/**
 * Returns the entries on the path to the project's main package, such as `shop/` or `src/shop/` in
 * `shop`: the directory with the name of `root` and over a fifth of its code. Empty if none exists.
 */
export function findMainPackagePath(root: Entry, countCode: CodeCounter): Entry[] {
  const normalizeName = ({ name }: Entry): string => name.toLowerCase().replace(/[-_]/g, "");
  const isMain = (entry: Entry): boolean =>
    normalizeName(entry) === normalizeName(root) && countCode(entry) * 5 > countCode(root);
  for (const child of getVisibleChildren(root)) {
    if (isMain(child)) return [child];
    const grandchild = getVisibleChildren(child).find(isMain);
    if (grandchild && classifyDirectory(child.name) === "sources") return [child, grandchild];
  }
  return [];
}
