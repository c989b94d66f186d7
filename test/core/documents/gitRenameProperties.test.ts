import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import * as fc from "fast-check";
import { makeDirectory } from "../../support/directories";
import { checkDocumentText } from "../../support/documents";
import { createIsolatedGit } from "../../support/git";
import {
  getPropertyOptions,
  handwrittenTrees,
  type HandwrittenTree,
} from "../../support/handwrittenTrees";
import { withProgram } from "../../support/platform";
import { getUpdateResult } from "../../support/repository";

const createDocument = (lines: readonly string[], flags: string) =>
  [`<!-- treescribe s ${flags} -->`, "~~~", ...lines, "~~~", ""].join("\n");

/** Few names, so that they are used again. */
const NAMES = [
  "a.ts",
  "main.py",
  "api/a.ts",
  "lib/b.go",
  "lib/deep/c.rs",
  "fresh.ts",
  "api/fresh.ts",
];

const steps = fc.array(
  fc.record({
    act: fc.constantFrom("move", "move", "move", "delete", "create"),
    file: fc.nat(),
    name: fc.nat(),
    way: fc.constantFrom("commit", "commit", "merged branch", "in the merge"),
  }),
  { minLength: 1, maxLength: 7 },
);

/** Plays a history under a committed document. Gives where each of its first files is in the end. */
function replayHistory(
  { files }: HandwrittenTree,
  text: string,
  history: typeof steps extends fc.Arbitrary<infer T> ? T : never,
) {
  /** For each path, the path that its file had at first, or else a number. */
  const now = new Map(files.map((file) => [file, file]));
  const data = (content: string) => `data ${Buffer.byteLength(content)}\n${content}\n`;
  const put = (file: string, content: string) => `M 644 inline ${file}\n${data(content)}`;
  let [stream, marks] = ["", 0];
  const commit = (changes: string, ...parents: number[]) => {
    const links = parents.map((mark, at) => `${at === 0 ? "from" : "merge"} :${mark}\n`).join("");
    stream += `commit refs/heads/main\nmark :${++marks}\ncommitter T <t@example.com> ${marks} +0000\n${data("Change")}${links}${changes}`;
    return marks;
  };
  let head = commit(
    put("README.md", text) + files.map((file) => put(`s/${file}`, `${file}\n`)).join(""),
  );
  history.forEach(({ act, file, name, way }, at) => {
    const paths = [...now.keys()].filter((each) => each !== "stays.ts");
    const free = [...new Set([...NAMES, ...files])].filter((each) => !now.has(each));
    const [from, to] = [paths[file % paths.length], free[name % free.length]];
    if ((act !== "create" && !from) || (act !== "delete" && !to)) return;
    const origin = act === "create" ? String(at) : now.get(from)!;
    if (act !== "create") now.delete(from);
    if (act !== "delete") now.set(to, origin);
    const change =
      (act === "create" ? "" : `D s/${from}\n`) +
      (act === "delete" ? "" : put(`s/${to}`, `${origin}\n`));
    if (way === "commit") head = commit(change, head);
    else
      head = commit(
        change,
        commit("", head),
        commit(way === "merged branch" ? change : put(`side${at}`, "x"), head),
      );
  });
  const directory = makeDirectory();
  const { git, env } = createIsolatedGit();
  git(directory, "init", "-qb", "main");
  execFileSync("git", ["fast-import", "--quiet", "--force"], {
    cwd: directory,
    env,
    input: stream,
  });
  git(directory, "reset", "-q", "--hard");
  return {
    directory,
    now,
    placeOf: new Map([...now].map(([file, origin]) => [origin, file])),
  };
}

withProgram("git").describe("an update after any history", () => {
  it("loses no word, and puts none on another file's row", () =>
    fc.assert(
      fc.property(handwrittenTrees, steps, fc.boolean(), async (tree, history, isLive) => {
        const text = createDocument(tree.lines, isLive ? `--style ${tree.style}` : "--keep");
        const { directory, now, placeOf } = replayHistory(tree, text, history);
        const outcome = await getUpdateResult(directory, text);
        assert.deepEqual(outcome.failures, [], text);
        const [{ links }] = (
          await checkDocumentText(directory, outcome.text, "README.md", { unmarked: false })
        ).blocks;
        const lines = outcome.text.split("\n");
        for (const [word, owner] of tree.words) {
          const line = lines.findIndex((each) => each.includes(word));
          const context = `${word} of\n${text}in\n${outcome.text}with ${JSON.stringify([...now])}`;
          assert.ok(line >= 0 || outcome.reports.join().includes(word), context);
          if (owner === undefined || !tree.files.includes(owner)) continue;
          const location = links.find((link) => link.line === line)?.absolutePath;
          const row =
            location && path.relative(path.join(directory, "s"), location).replaceAll("\\", "/");
          // A row whose name is in use again is true as it stands, and may be left alone.
          if (!(now.has(owner) && row === owner)) assert.equal(row, placeOf.get(owner), context);
        }
      }),
      getPropertyOptions(30),
    ));
});

const LEAD = /^[\s│┃├└╰┣┗─━|`+\\-]*/;
const stripPrefix = (line: string, text: string) => line.replace(LEAD, (lead) => lead + text);

/** What pages, editors and wrong encodings do to a line. */
const DAMAGES: Record<string, (line: string) => string> = {
  "read as Latin-1": (line) =>
    Buffer.from(line)
      .toString("latin1")
      .replace(/[\x80-\x9f]/g, "”"),
  "read as nothing": (line) => line.replace(/[^ -~]/g, "?"),
  "spaces squeezed": (line) => line.replace(/\s+/g, " "),
  "left edge trimmed": (line) => line.trimStart(),
  "spaces that do not break": (line) => line.replaceAll(" ", "\u00a0"),
  tabs: (line) => line.replaceAll("  ", "\t"),
  "an icon against the name": (line) => stripPrefix(line, "⚙️"),
  "a sign before the name": (line) => stripPrefix(line, "» "),
  escapes: (line) => line.replace(/[_[\]()]/g, "\\$&"),
  leaders: (line) => line.replace(/ +#/, "......"),
  "a comment against the name": (line) => line.replace(/ +(?:#|\/\/) /, ""),
  bold: (line) => line.replace(/[\w.]+/, "**$&**"),
  "upper case": (line) => line.toUpperCase(),
};

withProgram("git").describe("an update of an accurate tree with damaged text", () => {
  it("never removes a row", () =>
    fc.assert(
      fc.property(
        handwrittenTrees,
        fc.array(
          fc.tuple(fc.constantFrom(...Object.keys(DAMAGES)), fc.integer({ min: 1, max: 3 })),
          { minLength: 1, maxLength: 3 },
        ),
        fc.boolean(),
        async (tree, damages, hasGit) => {
          const lines = tree.lines.map((line, at) =>
            damages.reduce(
              (text, [kind, every]) => (at % every === 0 && text ? DAMAGES[kind](text) : text),
              line,
            ),
          );
          const text = createDocument(lines, "--keep");
          const directory = hasGit
            ? replayHistory(tree, text, []).directory
            : makeDirectory(tree.files.map((file) => `s/${file}`));
          const [{ changes, removedTexts }] = (
            await checkDocumentText(directory, text, "README.md", { unmarked: false })
          ).blocks;
          const removed = changes.filter(({ kind }) => kind === "removed");
          assert.deepEqual(
            [removed, removedTexts.filter(({ replacement }) => replacement === undefined)],
            [[], []],
            text,
          );
        },
      ),
      getPropertyOptions(60),
    ));
});
