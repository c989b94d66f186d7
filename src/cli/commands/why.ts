import { existsSync } from "node:fs";
import path from "node:path";
import { UserError } from "../../core/base/errors";
import { optionEntries } from "../../core/options/optionTable";
import type { ParsedArguments } from "../../core/options/parseFlags";
import { escapeUnprintable } from "../../core/render/escape";
import { formatVisibility, resolveVisibility } from "../../core/walk/visibility";
import { toLocation } from "../../node/location";
import { resolvePathCase } from "../../node/syncFileSystem";
import { print } from "../output";
import { createCommandWalkOptions } from "../printTrees";

/** Descriptions for options that exclude an entry although their own flag was not passed. */
const FLAG_DESCRIPTIONS: Record<string, string> = {
  hidden: "the lack of -a",
  followLinks: "the lack of -l",
  defaultExclude: "--tidy",
};
const PARENT_PREFIX = /^\.\.(\/|$)/;

/** `--why PATH`, relative to the working directory or the root. Returns 0 if it is hidden. */
export async function runWhyCommand({ options, operands }: ParsedArguments): Promise<number> {
  const root = operands[0] ?? ".";
  const toRootRelative = (target: string): string | undefined => {
    const relative = toLocation(path.relative(root, target));
    return PARENT_PREFIX.test(relative) || path.isAbsolute(relative) ? undefined : relative;
  };
  const fromRoot = path.resolve(root, options.why);
  const inputPath =
    (existsSync(options.why) ? toRootRelative(options.why) : undefined) ?? toRootRelative(fromRoot);
  if (inputPath === undefined)
    throw new UserError("path-outside-root", { path: options.why, root });
  const relativePath = resolvePathCase(root, inputPath);
  const visibility = await resolveVisibility(
    await createCommandWalkOptions(root, options),
    relativePath,
  );
  const describeOption = (name: string): string =>
    FLAG_DESCRIPTIONS[name] ??
    optionEntries.find(([optionName]) => optionName === name)?.[1].flags[0]?.name ??
    name;
  const explanation = formatVisibility(relativePath || ".", visibility, describeOption);
  if (visibility.state === "missing") throw new UserError("why-path-not-found", { explanation });
  print(`${escapeUnprintable(explanation)}\n`);
  return visibility.state === "shown" ? 1 : 0;
}
