import { fstatSync } from "node:fs";
import type { Options } from "../../core/options/optionTable";
import { STDOUT } from "../output";
import type { TerminalAppearance } from "./terminalAppearance";

/** Whether the output gets escape codes: by `tree`'s rules, or else by NO_COLOR and CLICOLOR. */
function isColored(options: Options): boolean {
  const { env } = process;
  const usesTreeRules = usesTreeColorRules(options);
  if (options.forceColor) return !usesTreeRules || env.TERM !== undefined;
  if (!options.autoColor || env.NO_COLOR) return false;
  if (usesTreeRules) {
    if (env.TERM === undefined) return false;
    const hasColors = (env.TREE_COLORS ?? env.LS_COLORS ?? env.CLICOLOR) !== undefined;
    return env.CLICOLOR_FORCE !== undefined || (hasColors && isTerminalOutput(options));
  }
  if ((env.CLICOLOR_FORCE ?? "0") !== "0") return true;
  return env.CLICOLOR !== "0" && env.TERM !== "dumb" && isTerminalOutput(options);
}

/** Windows sets no `TERM`, so `tree`'s rules would never color there. */
function usesTreeColorRules({ style, theme, themeFile }: Options): boolean {
  return style === "tree" && theme === "auto" && themeFile === "" && process.platform !== "win32";
}

function isTerminalOutput({ output, rerun }: Options): boolean {
  // Accessing `process.stdout` loads Node's stream modules, so `fstat` is checked first.
  return output === "" && !rerun && fstatSync(STDOUT).isCharacterDevice() && process.stdout.isTTY;
}

const appearanceCache = new WeakMap<Options, Promise<TerminalAppearance>>();

/** Loads the colors and icons once per `options`. Returns undefined if neither is used. */
export function loadTerminalAppearance(options: Options): Promise<TerminalAppearance> | undefined {
  if (appearanceCache.has(options)) return appearanceCache.get(options);
  const usesColor = isColored(options);
  if (!usesColor && !options.forceColor && options.icons === "none" && options.themeFile === "")
    return undefined;
  const appearance = import("./terminalAppearance").then(({ createTerminalAppearance }) =>
    createTerminalAppearance(options, usesColor, usesTreeColorRules(options)),
  );
  appearanceCache.set(options, appearance);
  return appearance;
}
