import type { Entry, RecentCommits } from "../base/entry";
import type { FileSystem } from "../base/fileSystem";
import type { Locale } from "../base/locale";
import type { Scheduler } from "../base/scheduler";
import type { Options } from "./optionTable";
import type { PathSelection } from "./pathSelection";
/** The rule that excluded an entry: a line of an ignore file, or an option. */
export interface FilterRule {
  /** The file's path, or the option's name. */
  origin: string;
  /** Present if `origin` is a file. */
  line?: number;
  pattern?: string;
  /** A `!` pattern may re-include a descendant, in which case the directory stays visible. */
  hasExceptions?: boolean;
}

/** The value of VS Code's `files.exclude` setting. */
export type FilesExclude = Readonly<Record<string, boolean | { when?: string } | null>>;

/** The paths of user-level and system-level configuration files. */
export interface UserConfigFiles {
  home: string;
  /** In ascending order of precedence. */
  gitConfigs: readonly string[];
  /** Keys and values from the environment, which override every config file. */
  gitOverrides?: readonly (readonly [string, string])[];
  /** `$PWD`, which may lead through a symbolic link. `includeIf "gitdir:…"` matches it too. */
  logicalDirectory?: string;
  /** Used unless `core.excludesFile` names another. */
  gitIgnore: string;
  info: string;
}

export type RecentCommitReader = (directory: string) => Promise<RecentCommits>;

/** All inputs that determine the entries of a tree. */
export interface WalkOptions {
  fileSystem: FileSystem;
  rootPath: string;
  options: Options;
  locale: Locale;
  scheduler: Scheduler;
  /** A tree that is already in memory, to filter and sort in place. Replaces the walk. */
  inputTree?: Entry;
  /** Read stats even if no option requires them. */
  needsStats?: boolean;
  /** The root relative to its workspace folder, which is the base of globs in settings. */
  workspaceRelativeRoot?: string;
  filesExclude?: FilesExclude;
  /** If absent, the tree depends only on files that every clone has. */
  userConfig?: UserConfigFiles;
  /** If absent, a budget ranks the entries without history. */
  readRecentCommits?: RecentCommitReader;
  /** If absent, every entry is selected. */
  selection?: PathSelection;
  /**
   * Apply the filters and the depth limit to the root and the selected paths too, because they
   * were chosen from a filtered view. Otherwise those paths are always listed.
   */
  filtersSelection?: boolean;
  /** The real path of the working directory. Outside a repository, its ignore files apply. */
  currentDirectory?: string;
  /** A real path. Links that lead out of it are not followed. */
  boundary?: string;
  onHidden?(path: string, rule: FilterRule, entry: Entry): void;
  /** Receives non-fatal errors, such as an unreadable info file. */
  warn?(message: string): void;
}

/** Whether the directory `path` was selected by name, which overrides rules that exclude it. */
export function isExplicitlySelected(
  { selection, filtersSelection }: WalkOptions,
  path: string,
): boolean {
  return !filtersSelection && (path === "" || selection?.get(path) === true);
}
