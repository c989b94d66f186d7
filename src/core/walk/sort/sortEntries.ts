import { getEntrySize, isDirectory, type Entry } from "../../base/entry";
import type { Locale } from "../../base/locale";
import type { Scheduler } from "../../base/scheduler";
import type { Options } from "../../options/optionTable";
import { compareBytes, compareNaturally, compareVersions } from "./compareNames";

const SYMBOLS = /[+<=>^`|~$]/g;
const MERGE_RUN_LENGTH = 2048;
const MAX_INSERTION_SORT_LENGTH = 24;

export type EntryComparator = (a: Entry, b: Entry) => number;

/** Creates the comparator for each value of `sort`. `byName` breaks ties. */
const COMPARATORS: Record<Options["sort"], (byName: EntryComparator) => EntryComparator> = {
  natural: () => (a, b) => compareNaturally(a.name, b.name),
  name: (byName) => byName,
  version: () => (a, b) => compareVersions(a.name, b.name),
  size: (byName) => (a, b) => (getEntrySize(b) ?? 0) - (getEntrySize(a) ?? 0) || byName(a, b),
  modified: (byName) => (a, b) =>
    toSeconds(a.stats?.modified) - toSeconds(b.stats?.modified) || byName(a, b),
  changed: (byName) => (a, b) =>
    toSeconds(a.stats?.changed) - toSeconds(b.stats?.changed) || byName(a, b),
  extension: () => (a, b) =>
    compareNaturally(getExtension(a), getExtension(b)) || compareNaturally(a.name, b.name),
  none: () => () => 0,
};

/** `tree` compares whole seconds. */
const toSeconds = (milliseconds = 0): number => Math.floor(milliseconds / 1000);

function getExtension(entry: Entry): string {
  const dotIndex = entry.name.lastIndexOf(".");
  return dotIndex > 0 && !isDirectory(entry) ? entry.name.slice(dotIndex + 1).toLowerCase() : "";
}

export function orderNeedsStats(options: Options): boolean {
  return options.sort === "size" || options.sort === "modified" || options.sort === "changed";
}

export function createEntryComparator(options: Options, locale: Locale): EntryComparator {
  const ascending = COMPARATORS[options.sort](createNameComparator(locale));
  const compare: EntryComparator = options.reverse ? (a, b) => ascending(b, a) : ascending;
  if (options.group === "mixed") return compare;
  const sign = options.group === "foldersFirst" ? -1 : 1;
  return (a, b) => (Number(isDirectory(a)) - Number(isDirectory(b))) * sign || compare(a, b);
}

/** Emulates glibc's collation: letters and digits first, then case, then punctuation. */
function createNameComparator(locale: Locale): EntryComparator {
  if (locale.collation === undefined) return (a, b) => compareBytes(a.name, b.name);
  // Creating a collator takes about 8 ms, and most orders never use it.
  let collator: Intl.Collator | undefined;
  return ({ name: a }, { name: b }) => {
    collator ??= new Intl.Collator(locale.collation, { ignorePunctuation: true });
    return collator.compare(a.replace(SYMBOLS, ""), b.replace(SYMBOLS, "")) || compareBytes(a, b);
  };
}

/** A stable sort. A large array is merge-sorted asynchronously if the walk is cancellable. */
export function sortEntries(
  entries: Entry[],
  compare: EntryComparator,
  scheduler: Scheduler,
): Entry[] | Promise<Entry[]> {
  if (entries.length > MERGE_RUN_LENGTH && scheduler.isCancellable)
    return mergeSort(entries, compare, scheduler);
  if (entries.length > MAX_INSERTION_SORT_LENGTH) return entries.sort(compare);
  // For a typical directory, insertion sort is faster than the setup of the built-in sort.
  for (let sortedCount = 1; sortedCount < entries.length; sortedCount++) {
    const entry = entries[sortedCount];
    let index = sortedCount;
    for (; index > 0 && compare(entries[index - 1], entry) > 0; index--)
      entries[index] = entries[index - 1];
    entries[index] = entry;
  }
  return entries;
}

async function mergeSort(
  entries: Entry[],
  compare: EntryComparator,
  scheduler: Scheduler,
): Promise<Entry[]> {
  if (scheduler.shouldYield()) await scheduler.yield();
  if (entries.length <= MERGE_RUN_LENGTH) return entries.sort(compare);
  const left = await mergeSort(entries.slice(0, entries.length >> 1), compare, scheduler);
  const right = await mergeSort(entries.slice(entries.length >> 1), compare, scheduler);
  const merged: Entry[] = [];
  let [i, j] = [0, 0];
  while (i < left.length && j < right.length) {
    merged.push(compare(left[i], right[j]) <= 0 ? left[i++] : right[j++]);
    if (merged.length % MERGE_RUN_LENGTH === 0 && scheduler.shouldYield()) await scheduler.yield();
  }
  return merged.concat(left.slice(i), right.slice(j));
}
