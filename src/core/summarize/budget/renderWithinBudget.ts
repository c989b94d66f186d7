import { getVisibleChildren, type Entry } from "../../base/entry";
import { UserError } from "../../base/errors";
import type { Scheduler } from "../../base/scheduler";
import { formatCount } from "../../base/text";
import type { Budget, Options } from "../../options/optionTable";
import { loadAllDirectories } from "../../walk/loadDirectories";
import { rankEntries } from "./ranking";
import { loadTokenCounter } from "./tokens";
import { showsOmittedCounts, TreeTruncator } from "./truncate";

/**
 * The number of entries tried after the first that does not fit. That one may have a long name or
 * need a second line for an elision, while a later one still fits.
 */
const LOOKAHEAD = 12;
const TYPICAL_ROW = { length: 30, tokenCount: 6 };

/** Returns a function that tests whether a text is within each limit of `budget`. */
export async function createBudgetPredicate(budget: Budget): Promise<(text: string) => boolean> {
  const countTokens = budget.fitTokens > 0 ? await loadTokenCounter() : undefined;
  return (text) =>
    text.length <= (budget.fitChars || Infinity) &&
    countLineFeeds(text) <= (budget.fit || Infinity) &&
    (!countTokens || countTokens(text) <= budget.fitTokens);
}

/**
 * Renders as many of the highest-ranked entries as fit the budget in `options`. Each
 * attempt is rendered and measured, so the budget includes any fence, comments and report. Each of
 * `passes` selects from the entries that the previous one kept, so put an expensive renderer last.
 */
export async function renderWithinBudget<Result extends { text: string }>(
  roots: readonly Entry[],
  options: Options,
  scheduler: Scheduler,
  passes: readonly ((roots: readonly Entry[]) => Promise<Result>)[],
): Promise<Result> {
  const [maxLines, maxLength] = [options.fit || Infinity, options.fitChars || Infinity];
  const maxTokens = options.fitTokens || Infinity;
  const fitsBudget = await createBudgetPredicate(options);
  const isWithinBudget = ({ text }: Result): boolean => fitsBudget(text);
  let directories: Entry[] = [];
  for (const root of roots)
    directories = directories.concat(await loadAllDirectories(root, scheduler));

  // An entry takes at least two characters, two tokens and, unless the output is a single line, one line.
  const maxEntries = Math.min(options.noIndent ? Infinity : maxLines, maxLength / 2, maxTokens / 2);
  const entryCount = directories.reduce((sum, entry) => sum + getVisibleChildren(entry).length, 0);
  for (const render of entryCount <= maxEntries ? passes : []) {
    const result = await render(roots);
    if (!isWithinBudget(result)) break;
    if (render === passes.at(-1)) return result;
  }

  const rowCount = Math.min(
    maxLines,
    maxLength / TYPICAL_ROW.length,
    maxTokens / TYPICAL_ROW.tokenCount,
  );
  const ranked = await rankEntries(roots, directories, maxEntries + LOOKAHEAD, scheduler, rowCount);
  const candidateSet = new Set([...collectFavored(roots), ...ranked]);
  const truncator = await TreeTruncator.create(directories, candidateSet, scheduler);

  const runPass = async (passIndex: number, candidates: readonly Entry[]): Promise<Result> => {
    const render = (kept: readonly Entry[]): Promise<Result> =>
      passes[passIndex](truncator.truncate(roots, kept, showsOmittedCounts(options)));
    let best = await render([]);
    if (!isWithinBudget(best)) {
      const lines = formatCount(countLineFeeds(best.text), "line");
      const characters = formatCount(best.text.length, "character");
      const tokens = options.fitTokens && (await loadTokenCounter())(best.text);
      const size = tokens ? `${characters} (${formatCount(tokens, "token")})` : characters;
      throw new UserError("budget-too-small", { lines, characters: size });
    }

    // Binary search for the longest prefix that fits. After the first pass, usually all of it does.
    let low = 0;
    for (let high = candidates.length + 1; high - low > 1;) {
      const middle = passIndex > 0 && high > candidates.length ? high - 1 : (low + high) >> 1;
      const result = await render(candidates.slice(0, middle));
      if (isWithinBudget(result)) [low, best] = [middle, result];
      else high = middle;
    }

    const kept = candidates.slice(0, low);
    for (const entry of candidates.slice(low + 1, low + 1 + LOOKAHEAD)) {
      if (countLineFeeds(best.text) === maxLines) break;
      const parent = truncator.getParent(entry);
      if (!parent || !(roots.includes(parent) || kept.includes(parent))) continue;
      const result = await render([...kept, entry]);
      if (!isWithinBudget(result)) continue;
      best = result;
      kept.push(entry);
    }
    return passIndex + 1 < passes.length ? runPass(passIndex + 1, kept) : best;
  };
  return runPass(0, [...candidateSet]);
}

/** Returns the favored descendants of `roots` in pre-order. */
function collectFavored(roots: readonly Entry[]): Entry[] {
  const getFavoredChildren = (directory: Entry): Entry[] =>
    getVisibleChildren(directory).filter((child) => child.isFavored);
  const favored: Entry[] = [];
  const stack = roots.flatMap(getFavoredChildren).reverse();
  for (let entry; (entry = stack.pop());) {
    favored.push(entry);
    stack.push(...getFavoredChildren(entry).reverse());
  }
  return favored;
}

function countLineFeeds(text: string): number {
  return text.length - text.replaceAll("\n", "").length;
}
