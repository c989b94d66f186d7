import { UserError } from "../base/errors";

const TOKEN = /(\s+)|'([^']*)'|"((?:[^"\\]|\\[^])*)"|\\([\s'"\\])|([^'"])|([^])/g;
const NEEDS_NO_QUOTES = /^[\w%+,./:=@-]+$/;

/**
 * Splits `line` into arguments as a shell would, with no expansion. A backslash escapes only
 * spaces, quotes and itself, so that a pattern such as `\[id\]` needs no doubling.
 */
export function splitShellArguments(line: string): string[] {
  const args: string[] = [];
  let argument: string | undefined;
  for (const [, space, single, double, escaped, plain, unclosedQuote] of line.matchAll(TOKEN)) {
    if (unclosedQuote !== undefined)
      throw new UserError("unclosed-quote", { quote: unclosedQuote });
    if (space === undefined) {
      argument =
        (argument ?? "") + (single ?? escaped ?? plain ?? double.replace(/\\(["\\])/g, "$1"));
    } else if (argument !== undefined) {
      args.push(argument);
      argument = undefined;
    }
  }
  return argument === undefined ? args : [...args, argument];
}

/** The inverse of `splitShellArguments`. The result is safe to paste into a POSIX shell. */
export function joinShellArguments(args: readonly string[]): string {
  return args
    .map((argument) =>
      NEEDS_NO_QUOTES.test(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`,
    )
    .join(" ");
}
