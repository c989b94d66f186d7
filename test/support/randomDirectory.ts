import fs from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { toSystemPath } from "../../src/node/location";
import { makeDirectory, type Files } from "./directories";

/** Names that every format can hold as they are. */
export const plainNames = [
  "a",
  "B",
  "b",
  "a b",
  "_x",
  "-y",
  "v1.10",
  "v1.9",
  "v01",
  "v001",
  "x.c",
  "Y.C",
  "z.txt",
  ".dot",
  "[id]",
  "it's",
  'q"',
  "<&>",
  "a\\b",
  "#%?",
  "!a",
];
export const specialNames = [
  ...plainNames,
  "é",
  "日本",
  "～",
  "😀",
  "new\nline",
  "tab\t",
  "esc\x1b[0m",
  "del\x7f",
  "\x85",
  "bad\udcff",
  "b é\udce9",
  " ",
];

const MODES = [0o644, 0o644, 0o755, 0o4755, 0o2644, 0o1600, 0o000, 0o711];
const SIZES = [
  0, 1, 999, 1000, 1023, 1024, 1280, 1536, 9000, 10_752, 123_456, 1_048_576, 5_000_000, 3e9,
];
const DAYS_AGO = [0.01, 0.01, 3, 100, 300, 4000, -2];

/**
 * A seeded directory named `top`, with links, a pipe and odd modes, sizes and dates. Beside it lies
 * `outside`, which one link leads to. Gives the directory that holds both.
 */
export async function generateRandomDirectory(seed: number, names: string[]) {
  const name = fc.constantFrom(...names);
  const facts = fc.tuple(
    fc.array(name, { maxLength: 3 }),
    name,
    fc.constantFrom(...MODES),
    fc.constantFrom(...SIZES),
    fc.constantFrom(...DAYS_AGO),
  );
  const samples = (await fc.sample(fc.noBias(facts), { seed, numRuns: 45 })).map(
    ([directories, file, ...rest]) =>
      [["top", ...directories.map((each) => `${each}d`), file].join("/"), ...rest] as const,
  );
  const files: Files = {
    ...Object.fromEntries(samples.map(([file]) => [file, ""])),
    "outside/in/x.c": "",
    "top/sub/deep/er/x.c": "",
    "top/sub/empty/": "",
    "top/sub/pipe": { pipe: true },
    "top/sub/to-file": { link: "deep/er/x.c" },
    "top/sub/to-pipe": { link: "pipe" },
    "top/sub/to-self": { link: "to-self" },
    "top/dangling": { link: "no where" },
    "top/to-folder": { link: "../outside" },
    "top/.info": "sub\n\tone\n\ttwo\n\tthree\n\tfour\n\tfive\ndangling\nto-*\n\t<one>\n",
    "top/sub/.info": "pipe\n\tfirst\n\tsecond\n",
  };
  const directory = makeDirectory(files);
  for (const [name, mode, size, days] of samples) {
    const file = toSystemPath(path.join(directory, name));
    const time = Date.now() / 1000 - days * 86_400;
    fs.chmodSync(file, 0o600);
    fs.truncateSync(file, size);
    fs.utimesSync(file, time, time);
    if (process.getuid?.() === 0 && size === 1) fs.chownSync(file, 54321, 1);
    fs.chmodSync(file, mode);
  }
  return directory;
}
