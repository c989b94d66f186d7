import { closeSync, existsSync, openSync, readSync } from "node:fs";
import type { Locale } from "../core/base/locale";

const CATEGORIES = ["LC_CTYPE", "LC_COLLATE", "LC_TIME"] as const;
const SYSTEM_LOCALES = "/usr/lib/locale";

/** Returns the locale that setlocale(3) would select for `env`. */
export function getEnvironmentLocale(
  env: NodeJS.ProcessEnv = process.env,
  platform: string = process.platform,
): Locale {
  const [characters, collation, time] = CATEGORIES.map((category) => {
    const name =
      env.LC_ALL || env[category] || env.LANG || (platform === "win32" ? "C.UTF-8" : "C");
    return platform !== "linux" || isInstalled(name, env) ? name : "C";
  });
  return {
    utf8: /utf-?8/i.test(characters),
    collation: toLanguageTag(collation),
    time: toLanguageTag(time),
  };
}

function toLanguageTag(locale: string): string | undefined {
  return /^[a-z]{2,3}(_[A-Z]{2})?(?=$|[.@])/.exec(locale)?.[0].replace("_", "-");
}

/** glibc falls back to `C` if a locale is not installed. Other C libraries accept any name. */
function isInstalled(name: string, env: NodeJS.ProcessEnv): boolean {
  if (/^(C|POSIX)(\.utf-?8)?$/i.test(name) || !existsSync(SYSTEM_LOCALES)) return true;
  const normalizedName = name.replace(/\.[^@]*/, (charset) =>
    charset.toLowerCase().replaceAll("-", ""),
  );
  const directories = [...(env.LOCPATH?.split(":") ?? []), SYSTEM_LOCALES];
  const containsLocale = (directory: string): boolean =>
    [name, normalizedName].some((candidate) => existsSync(`${directory}/${candidate}`));
  return directories.some(containsLocale) || readArchiveHeader().includes(`${normalizedName}\0`);
}

let archiveHeader: Buffer | undefined;

/** Returns the start of glibc's locale archive, which has a hash table and the locale names. */
function readArchiveHeader(): Buffer {
  if (archiveHeader !== undefined) return archiveHeader;
  archiveHeader = Buffer.alloc(128 * 1024);
  if (existsSync(`${SYSTEM_LOCALES}/locale-archive`)) {
    const descriptor = openSync(`${SYSTEM_LOCALES}/locale-archive`, "r");
    readSync(descriptor, archiveHeader);
    closeSync(descriptor);
  }
  return archiveHeader;
}
