import { getBasename, getDirectoryPrefix, getDirname } from "../base/paths";
import { BYTE_ORDER_MARK, getLastCharacterKey, LINE_END } from "../base/text";
import { checkPatternLength } from "../options/ruleFile";
import type { FilterRule } from "../options/walkOptions";
import { compileWildcard, GLOBSTAR, matchesSegment, type Segment } from "./wildmatch";

const CATCH_ALL_SUFFIX = /(^|\/)\*+\/?$/;
const WILDCARD_CHARACTERS = /[*?[\\]/g;
/** Trailing spaces are dropped unless they are escaped. The first group keeps an escape. */
const ESCAPE_OR_TRAILING_SPACES = /(\\[^])| +$/g;

interface IgnoreRule extends FilterRule {
  pattern: string;
  isNegated: boolean;
  isDirectoryOnly: boolean;
}

/** The part of a rule's pattern that remains once a directory has matched its earlier segments. */
interface PatternTail {
  rule: IgnoreRule;
  segment: Segment;
  /** The segment follows `**`, so it applies at any depth. */
  isRecursive: boolean;
  next: PatternTail | undefined;
}

/** The rules of one file in gitignore syntax, the last one first. */
export type IgnoreFile = readonly PatternTail[];

/** With `base`, the patterns apply in that subdirectory of the directory that gets the file. */
export function parseIgnoreFile(
  text: string,
  origin: string,
  ignoreCase: boolean,
  base = "",
): IgnoreFile {
  const prefix = getDirectoryPrefix(base.replace(WILDCARD_CHARACTERS, "\\$&"));
  const tails: PatternTail[] = [];
  // A lone carriage return does not end a line: macOS has a file named "Icon\r".
  `${text.replace(BYTE_ORDER_MARK, "")}\n`.split(LINE_END).forEach((lineText, index) => {
    if (lineText === "" || lineText.startsWith("#")) return;
    const line = index + 1;
    checkPatternLength(lineText, origin, line);
    const pattern = lineText.endsWith(" ")
      ? lineText.replace(ESCAPE_OR_TRAILING_SPACES, "$1")
      : lineText;
    const isNegated = pattern.startsWith("!");
    const isDirectoryOnly = pattern.endsWith("/");
    const body = pattern.slice(isNegated ? 1 : 0, isDirectoryOnly ? -1 : undefined);
    const path = body.includes("/") ? body.replace(/^\//, "") : `**/${body}`;
    const segments = compileWildcard(prefix + path, ignoreCase);
    if (segments === undefined || body === "") return;
    const rule = { origin, line, pattern, isNegated, isDirectoryOnly };
    let tail: PatternTail | undefined;
    for (let depth = segments.length - 1; depth >= 0; depth--) {
      const segment = segments[depth];
      if (segment !== GLOBSTAR)
        tail = { rule, segment, isRecursive: segments[depth - 1] === GLOBSTAR, next: tail };
    }
    if (tail) tails.push(tail);
  });
  return tails.reverse();
}

/**
 * The patterns that can match in a directory, by descending precedence. Directories share one set
 * until a pattern's segment matches a name, so an entry is tested by its name alone.
 */
class PatternSet {
  /** The tails that match a subdirectory on the way to their last segment. */
  private readonly partialTails: PatternTail[];
  /** For each last character of a name, the last segments that can match it. */
  private readonly tailsByLastCharacter = new Array<PatternTail[] | undefined>(128);
  /** The set of every subdirectory that matches none of `partialTails`. */
  private recursiveSet: PatternSet | undefined;

  constructor(readonly tails: readonly PatternTail[]) {
    this.partialTails = tails.filter((tail) => tail.next !== undefined);
    if (tails.every((tail) => tail.isRecursive)) this.recursiveSet = this;
  }

  findRule(name: string, isDirectory: boolean): IgnoreRule | undefined {
    const key = getLastCharacterKey(name);
    const tails = (this.tailsByLastCharacter[key] ??= this.selectByLastCharacter(key));
    // An indexed loop, because an iterator is slow until V8 has optimized this function.
    for (let index = 0; index < tails.length; index++) {
      const { rule, segment } = tails[index];
      if ((isDirectory || !rule.isDirectoryOnly) && matchesSegment(segment, name)) return rule;
    }
    return undefined;
  }

  enter(name: string): PatternSet {
    if (!this.partialTails.some((tail) => matchesSegment(tail.segment, name)))
      return (this.recursiveSet ??= new PatternSet(this.tails.filter((tail) => tail.isRecursive)));
    const tails = new Set<PatternTail>();
    for (const tail of this.tails) {
      if (tail.isRecursive) tails.add(tail);
      if (tail.next && matchesSegment(tail.segment, name)) tails.add(tail.next);
    }
    return new PatternSet([...tails]);
  }

  private selectByLastCharacter(key: number): PatternTail[] {
    return this.tails.filter(
      ({ next, segment: { suffix } }) =>
        !next && (suffix === "" || getLastCharacterKey(suffix) === key),
    );
  }
}

/** The ignore rules of one directory. The deepest file with a matching rule decides. */
export class IgnoreStack {
  constructor(
    private readonly patterns = new PatternSet([]),
    private readonly parent?: IgnoreStack,
    private readonly name = "",
  ) {}

  get isEmpty(): boolean {
    return this.patterns.tails.length === 0;
  }

  /** Adds a file whose patterns are relative to this directory. */
  withFile(file: IgnoreFile | undefined): IgnoreStack {
    return file ? this.withTails([...file, ...this.patterns.tails]) : this;
  }

  /** Returns the rules of the directory at the relative `path`, without its own ignore file. */
  enter(path: string): IgnoreStack {
    if (!path.includes("/")) return new IgnoreStack(this.patterns.enter(path), this, path);
    return path.split("/").reduce<IgnoreStack>((stack, name) => stack.enter(name), this);
  }

  /** `path` is relative to this directory. Its ancestors are not tested. */
  findIgnoringRule(path: string, isDirectory: boolean): IgnoreRule | undefined {
    const rule = path.includes("/")
      ? this.enter(getDirname(path) ?? "").patterns.findRule(getBasename(path), isDirectory)
      : this.patterns.findRule(path, isDirectory);
    return rule?.isNegated ? undefined : rule;
  }

  /**
   * Removes the rules, such as `*` or `dist/**`, that ignore this directory or an ancestor and all
   * of its contents. An explicitly selected directory is listed even if it is ignored.
   */
  withoutCatchAllRules(): IgnoreStack {
    const removed = new Set<IgnoreRule>();
    const remove = ({ tails }: PatternSet): PatternTail[] =>
      tails.filter(({ rule }) => !removed.has(rule));
    for (let { parent, name }: IgnoreStack = this; parent; { parent, name } = parent) {
      for (let rule; (rule = new PatternSet(remove(parent.patterns)).findRule(name, true));) {
        if (rule.isNegated || !CATCH_ALL_SUFFIX.test(rule.pattern)) break;
        removed.add(rule);
      }
    }
    return removed.size > 0 ? this.withTails(remove(this.patterns)) : this;
  }

  private withTails(tails: readonly PatternTail[]): IgnoreStack {
    return new IgnoreStack(new PatternSet(tails), this.parent, this.name);
  }
}
