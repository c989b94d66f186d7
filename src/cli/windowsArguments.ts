import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Options } from "../core/options/optionTable";
import { parseFlags, type ParsedArguments } from "../core/options/parseFlags";
import { documentOptions, textInputOptions } from "../core/options/rows/commandOptions";
import { HAS_WILDCARD } from "../core/walk/filter/patternList";
import { compareBytes } from "../core/walk/sort/compareNames";
import { resolvePathCase } from "../node/syncFileSystem";
import { usesOperandAsRootLabel } from "./commands/list";

/** The `\\?\` before a long path, a drive, and the directories before the first wildcard. */
const LITERAL_PREFIX = /^(?:[\\/]{2}\?[\\/])?(?:[a-z]:)?(?:[^*?]*[\\/])?/i;

const PATH_VALUE_NAMES = ["OPERAND", "FILE", "DIR", "PATH"];
const PATTERN_VALUE_NAMES = ["GLOB", "PATTERN"];
/** The switches of the Windows `tree` command, alone or combined as in `/F/A`. */
const SWITCHES = /^(?:\/[fa?])+$/i;
/** `D:` and `D:src` start at that drive's current directory, not at its root. */
const DRIVE_RELATIVE = /^[a-z]:(?![\\/])/i;
const HOME = /^~(?=[\\/]|$)/;

/** Parses `args`, and does the unquoting and expansion that Windows shells leave undone. */
export function parseWindowsArguments(args: readonly string[], base: Options): ParsedArguments {
  const parsed = parseFlags(args, { baseOptions: base, fixArguments });
  const afterFlags = args.includes("--") ? args.slice(args.indexOf("--")) : [];
  const isSwitch = (argument: string): boolean =>
    SWITCHES.test(argument) && !afterFlags.includes(argument);
  const switches = parsed.operands.filter(isSwitch).join("").toLowerCase();
  const fixedArgs = parsed.operands
    .filter((argument) => !isSwitch(argument))
    .flatMap(expandWildcards);

  const options = { ...parsed.options };
  // `/F` requests files, which are always shown.
  if (switches.includes("?")) options.help = true;
  if (switches.includes("a")) {
    options.charset = "ascii";
    if (options.style === "box") options.style = "ascii";
  }
  if (hasOperandLabel(parsed) && fixedArgs.length === 1) options.root = fixedArgs[0];
  const operands = fixedArgs.map(resolveDriveRelativePath);
  return {
    ...parsed,
    options,
    operands: options.rootByName ? operands.map(fixBasenameCase) : operands,
  };
}

/** Unquotes a path or pattern in `args[0]`, and expands `~` in a path. */
function fixArguments(args: readonly string[], valueName: string): readonly string[] {
  if (PATTERN_VALUE_NAMES.includes(valueName)) return stripSingleQuotes(fixEscapedQuote(args));
  if (
    !PATH_VALUE_NAMES.includes(valueName) ||
    (!DRIVE_RELATIVE.test(args[0]) && fs.existsSync(args[0]))
  )
    return args;
  const [first, ...rest] = stripSingleQuotes(fixEscapedQuote(args));
  const expanded = fs.existsSync("~") ? first : first.replace(HOME, () => os.homedir());
  // An operand is printed verbatim, so its drive's current directory is resolved later.
  return [valueName === "OPERAND" ? expanded : resolveDriveRelativePath(expanded), ...rest];
}

function hasOperandLabel({ options, explicitOptions }: ParsedArguments): boolean {
  const listsDirectories = ![...explicitOptions].some(
    (name) => name in documentOptions || name in textInputOptions,
  );
  return listsDirectories && usesOperandAsRootLabel(options);
}

function resolveDriveRelativePath(inputPath: string): string {
  return DRIVE_RELATIVE.test(inputPath) ? path.resolve(inputPath) : inputPath;
}

/** Returns `operand` with its basename in the case that it has on disk, such as `src` for `SRC`. */
function fixBasenameCase(operand: string): string {
  const { dir, base } = path.parse(operand);
  return base === "" ? operand : path.join(dir, resolvePathCase(dir || ".", base));
}

/**
 * Tab completes a directory as `".\my dir\"`, and Windows parses `\"` as a literal quote.
 * The argument then absorbs the rest of the line, and each later quote has the opposite effect.
 * A path cannot contain a quote, so this returns the arguments that the user intended.
 */
function fixEscapedQuote(args: readonly string[]): readonly string[] {
  const quote = args[0].indexOf('"');
  // Without a space or the end after it, the quote closed nothing.
  if (quote < 0 || /\S/.test(args[0].charAt(quote + 1))) return args;
  const fixedArgs = [`${args[0].slice(0, quote)}\\`];
  const remaining = args.slice(1);
  let absorbed = args[0].slice(quote + 1);
  for (;;) {
    const pieces = absorbed.split(/\s+/).filter(Boolean);
    // More arguments follow, so the last piece opened a quote.
    let quoted = remaining.length > 0 ? pieces.pop() : undefined;
    fixedArgs.push(...pieces.map(restoreTrailingBackslash));
    if (quoted === undefined) return [...fixedArgs, ...remaining];
    // The quoted text was split at its spaces, and its closing quote absorbed what follows.
    absorbed = "";
    while (absorbed === "" && !quoted.endsWith('"') && remaining.length > 0) {
      const [, start, rest] = /^(\S*)([^]*)$/.exec(remaining.shift() ?? "") ?? [];
      [quoted, absorbed] = [`${quoted} ${start}`, rest];
    }
    fixedArgs.push(restoreTrailingBackslash(quoted));
  }
}

function restoreTrailingBackslash(argument: string): string {
  return argument.replace(/"$/, "\\");
}

/** cmd, which also runs npm's scripts, splits `'a b'` into `'a` and `b'`. This rejoins them. */
function stripSingleQuotes(args: readonly string[]): readonly string[] {
  if (!args[0].startsWith("'")) return args;
  const last = args.findIndex(
    (argument, index) => argument.endsWith("'") && (index > 0 || argument.length > 1),
  );
  if (last < 0) return args;
  const quoted = args.slice(0, last + 1).join(" ");
  return [quoted.slice(1, -1), ...args.slice(last + 1)];
}

/**
 * Expands `*`, `?` and `**` in `operand` as a Unix shell does, but ignoring case. Returns `operand`
 * itself if nothing matches, so that the command can name it in its error.
 */
function expandWildcards(operand: string): string[] {
  const prefix = LITERAL_PREFIX.exec(operand)?.[0] ?? "";
  // On Windows, `*.*` matches every name, and brackets and parentheses are ordinary characters.
  const pattern = operand
    .slice(prefix.length)
    .replace(/(?<![^\\/])\*\.\*(?![^\\/])/g, "*")
    .replace(/[[(]/g, "[$&]");
  if (!HAS_WILDCARD.test(pattern)) return [operand];
  const matches = fs.globSync(pattern, { cwd: prefix || "." }).sort(compareBytes);
  return matches.length > 0 ? matches.map((match) => prefix + match) : [operand];
}
