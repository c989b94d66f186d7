import { tryOrUndefined } from "../core/base/errors";
import { splitShellArguments } from "../core/options/shellArguments";
import type { UserConfigFiles } from "../core/options/walkOptions";
import { toLocation } from "./location";

const TRUE_VALUE = /^(1|true|yes|on)$/i;

/** Returns the paths of the user-level and system-level configuration of git and `tree`. */
export function getUserConfigFiles(env: NodeJS.ProcessEnv = process.env): UserConfigFiles {
  const home = toLocation(env.HOME ?? process.getBuiltinModule("node:os").homedir());
  const xdg = toLocation(env.XDG_CONFIG_HOME || `${home}/.config`);
  const systemDefault =
    process.platform === "win32" ? `${env.ProgramFiles}/Git/etc/gitconfig` : "/etc/gitconfig";
  const skipsSystem = TRUE_VALUE.test(env.GIT_CONFIG_NOSYSTEM ?? "");
  const systemFiles = skipsSystem ? [] : [env.GIT_CONFIG_SYSTEM ?? systemDefault];
  const userFiles =
    env.GIT_CONFIG_GLOBAL !== undefined
      ? [env.GIT_CONFIG_GLOBAL]
      : [`${xdg}/git/config`, `${home}/.gitconfig`];
  return {
    home,
    gitConfigs: [...systemFiles, ...userFiles].filter(Boolean).map((path) => toLocation(path)),
    gitOverrides: getConfigOverrides(env),
    logicalDirectory: env.PWD && toLocation(env.PWD),
    gitIgnore: `${xdg}/git/ignore`,
    info: "/usr/share/finfo/global_info",
  };
}

/** The pairs that `GIT_CONFIG_COUNT` counts, then those that `git -c` passes to a hook or alias. */
function getConfigOverrides(env: NodeJS.ProcessEnv): [string, string][] {
  const overrides: [string, string][] = [];
  for (let index = 0; index < Number(env.GIT_CONFIG_COUNT); index++) {
    const key = env[`GIT_CONFIG_KEY_${index}`];
    if (key === undefined) break;
    overrides.push([key, env[`GIT_CONFIG_VALUE_${index}`] ?? ""]);
  }
  for (const parameter of tryOrUndefined(() =>
    splitShellArguments(env.GIT_CONFIG_PARAMETERS ?? ""),
  ) ?? []) {
    const [key, ...value] = parameter.split("=");
    overrides.push([key, value.length > 0 ? value.join("=") : "true"]);
  }
  return overrides;
}
