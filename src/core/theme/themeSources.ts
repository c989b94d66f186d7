import { getErrorMessage, limits, UserError } from "../base/errors";
import type { FileSystem } from "../base/fileSystem";
import { join } from "../base/paths";
import { decodeText, formatCount } from "../base/text";
import type { ReportThemeError } from "./theme";

/** The sources of the user's colors and icons. A browser has neither variables nor files. */
export interface ThemeSources {
  env: Readonly<Record<string, string | undefined>>;
  home?: string;
  fileSystem?: FileSystem;
  warn(message: string): void;
}

const MAX_REPORTED_ERRORS = 10;

/** Runs `parse`, and emits the errors that it reports as one warning, prefixed with `origin`. */
export function withErrorReport<T>(
  origin: string,
  { warn }: ThemeSources,
  parse: (report: ReportThemeError) => T,
): T {
  // A parser may make two passes, so errors can arrive out of line order.
  const errors: { message: string; line: number }[] = [];
  let count = 0;
  const result = parse((message, line = 0) => {
    if (++count > MAX_REPORTED_ERRORS && line >= errors[MAX_REPORTED_ERRORS - 1].line) return;
    errors.push({ message, line });
    errors.sort((a, b) => a.line - b.line).splice(MAX_REPORTED_ERRORS);
  });
  const lines = errors.map(
    ({ message, line }) => `${origin}${line > 0 ? `:${line}` : ""}: ${message}.`,
  );
  const omittedCount = count - lines.length;
  if (omittedCount > 0) lines.push(`${origin}: and ${formatCount(omittedCount, "more error")}.`);
  if (lines.length > 0) warn(lines.join("\n"));
  return result;
}

/** Returns the text of a file, or undefined if it does not exist. */
export async function readThemeFile(
  fileSystem: FileSystem | undefined,
  path: string,
): Promise<string | undefined> {
  try {
    const bytes = await fileSystem?.readFile(path, limits.ruleFileBytes);
    return bytes && decodeText(bytes);
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError("read-failed", { file: path, cause: error });
  }
}

/** Lazily reads those of `paths` that exist. An unreadable file causes a warning. */
export async function* readThemeFiles(
  paths: readonly string[],
  { fileSystem, warn }: ThemeSources,
): AsyncGenerator<{ path: string; text: string }> {
  for (const path of paths) {
    const text = await readThemeFile(fileSystem, path).catch(
      (error) => void warn(getErrorMessage(error)),
    );
    if (text !== undefined) yield { path, text };
  }
}

/** Returns the paths at which distributions look for a dir_colors file, highest priority first. */
export function getDircolorsPaths({ env, home }: ThemeSources): string[] {
  const configHome = env.XDG_CONFIG_HOME || (home && join(home, ".config"));
  return [
    ...(home ? [join(home, ".dir_colors"), join(home, ".dircolors")] : []),
    ...(configHome ? [join(configHome, "dir_colors"), join(configHome, "dircolors")] : []),
    "/etc/DIR_COLORS",
  ];
}

/** Returns the paths at which lf looks for the file `name`, lowest priority first. */
export function getLfConfigPaths(name: "colors" | "icons", { env, home }: ThemeSources): string[] {
  const configHome =
    env.LF_CONFIG_HOME || env.XDG_CONFIG_HOME || env.APPDATA || (home && join(home, ".config"));
  return [env.ProgramData ?? "/etc", configHome].flatMap((directory) =>
    directory ? join(directory, `lf/${name}`) : [],
  );
}
