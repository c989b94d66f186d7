import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Outside the checkout, whose own ignore rules would apply. Kept between runs. */
export const benchDirectory = path.join(os.tmpdir(), "treescribe-bench-1");

const WORDS =
  "index main app util test view model style config data user item list form page api".split(" ");
const EXTENSIONS = [".ts", ".js", ".json", ".md", ".css", ".png", ".log", ".o"];

/** A linear congruential generator: the same directories on every machine. */
function createRandom(seed: number) {
  return (below: number) =>
    Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * below);
}

export function ensureFixture(name: string, make: (directory: string) => void) {
  const directory = path.join(benchDirectory, name);
  if (!fs.existsSync(directory)) {
    console.error(`Making ${directory}...`);
    fs.rmSync(`${directory}.part`, { recursive: true, force: true });
    fs.mkdirSync(`${directory}.part`, { recursive: true });
    make(`${directory}.part`);
    fs.renameSync(`${directory}.part`, directory);
  }
  return directory;
}

/** Seven to ten entries in each directory, about ten levels deep. Gives the directories. */
function generateNestedEntries(root: string, entries: number) {
  const random = createRandom(entries);
  const directories = [root];
  const directoryCount = Math.ceil(entries / 8.5);
  for (let next = 0, made = 0; made < entries && next < directories.length; next++) {
    const subdirectories = 2 + random(3);
    for (let index = 0, size = 7 + random(4); index < size && made < entries; index++, made++) {
      const name = path.join(
        directories[next],
        `${WORDS[random(WORDS.length)]}-${random(100)}${index}`,
      );
      if (index < subdirectories && directories.length < directoryCount)
        fs.mkdirSync(directories[directories.push(name) - 1]);
      else fs.closeSync(fs.openSync(name + EXTENSIONS[random(EXTENSIONS.length)], "w"));
    }
  }
  return directories;
}

export const createNestedFixture = (entries: number) =>
  ensureFixture(`nested-${entries}`, (directory) => generateNestedEntries(directory, entries));

export const createFlatFixture = (entries: number) =>
  ensureFixture(`flat-${entries}`, (directory) => {
    const random = createRandom(entries);
    for (let index = 0; index < entries; index++)
      fs.writeFileSync(path.join(directory, `${WORDS[random(WORDS.length)]}-${index}.txt`), "");
  });

/** A repository with 500 ignore files, whose rules tree also gets right. */
export const createRepositoryFixture = (entries: number) =>
  ensureFixture(`repository-${entries}`, (root) => {
    const directories = generateNestedEntries(root, entries);
    const random = createRandom(1);
    const unused = Array.from(
      { length: 30 },
      (_, index) => [`*.x${index}`, `cache${index}/`][index % 2],
    );
    fs.writeFileSync(path.join(root, ".gitignore"), ["*.log", ...unused, ""].join("\n"));
    for (let index = 1; index < 500; index++) {
      const rules = `*.o\n${WORDS[random(WORDS.length)]}-*.png\n*.tmp\n`;
      fs.writeFileSync(
        path.join(directories[Math.floor((index * directories.length) / 500)], ".gitignore"),
        rules,
      );
    }
    execFileSync("git", ["init", "-q"], { cwd: root });
  });

/** A directory whose file `paths` lists a million, in nested directories. */
export const createPathListFixture = () =>
  ensureFixture("list-nested", (directory) => {
    const random = createRandom(2);
    const formatPath = (_: unknown, index: number) =>
      `${[...String(index).padStart(6, "0").slice(0, 5)].map((digit) => `d${digit}`).join("/")}/${WORDS[random(WORDS.length)]}-${index}.ts\n`;
    fs.writeFileSync(
      path.join(directory, "paths"),
      Array.from({ length: 1e6 }, formatPath).join(""),
    );
  });

/** The names in the first packages of a real node_modules, up to at least this many entries. */
export const createPackagesFixture = (modules: string, entries: number) =>
  ensureFixture(`packages-${entries}`, (root) => {
    let made = 0;
    for (const name of fs.readdirSync(modules)) {
      if (made >= entries) break;
      if (name.startsWith(".")) continue;
      const options = { recursive: true, withFileTypes: true } as const;
      for (const entry of fs.readdirSync(path.join(modules, name), options)) {
        const directory = path.join(root, path.relative(modules, entry.parentPath));
        fs.mkdirSync(entry.isDirectory() ? path.join(directory, entry.name) : directory, {
          recursive: true,
        });
        if (!entry.isDirectory()) fs.writeFileSync(path.join(directory, entry.name), "");
        made++;
      }
    }
  });
