import assert from "node:assert/strict";
import * as fc from "fast-check";
import { UserError } from "../../../src/core/base/errors";
import { EMPTY_CONTENT } from "../../../src/core/syntax/content/rowContent";
import {
  createDetachedEntry,
  insertEntry,
  removeEntries,
  replaceContentRange,
  setChildren,
} from "../../../src/core/syntax/edit/entryEdits";
import { applyLineStyle, resolveLineStyle } from "../../../src/core/syntax/edit/lineStyle";
import { parseSyntaxTree } from "../../../src/core/syntax/parse/parseTree";
import { printLines } from "../../../src/core/syntax/printTree";
import {
  flattenSyntaxEntries,
  getEntryRows,
  getSiblings,
  type SyntaxTree,
} from "../../../src/core/syntax/syntaxTree";
import { getPropertyOptions, handwrittenTrees, stripPadding } from "../../support/handwrittenTrees";
import { printWithLineEndings } from "./printWithLineEndings";

const describeStructure = ({ roots }: SyntaxTree) =>
  flattenSyntaxEntries(roots).map(({ name, children }) => `${name} ${children.length}`);

describe("a syntax tree", () => {
  it("prints the parsed bytes, with any line endings", () =>
    fc.assert(
      fc.property(
        handwrittenTrees,
        fc.constantFrom("\n", "\r\n", "\r"),
        fc.constantFrom("", "  ", "> ", "\t// "),
        fc.constantFrom("", "\ufeff"),
        fc.boolean(),
        ({ lines, paths }, lineEnd, margin, mark, endsOpen) => {
          const text =
            mark + lines.map((line) => margin + line).join(lineEnd) + (endsOpen ? "" : lineEnd);
          const tree = parseSyntaxTree(text);
          assert.equal(printWithLineEndings(tree, text), text);
          assert.deepEqual(
            tree.entries.filter(({ role }) => role === "entry").map(({ line }) => line),
            paths.flatMap((path, line) => (path === undefined ? [] : line)),
            text,
          );
        },
      ),
      getPropertyOptions(400),
    ));

  it("prints any text unchanged, or rejects it", () =>
    fc.assert(
      fc.property(
        fc.string({
          unit: fc.oneof(
            fc.constantFrom(..."\n\n\r\t  │├└─|-+#/.:(*`>a"),
            fc.string({ unit: "binary", maxLength: 1 }),
          ),
          maxLength: 80,
          size: "max",
        }),
        (text) => {
          try {
            assert.equal(printWithLineEndings(parseSyntaxTree(text), text), text);
          } catch (error) {
            if (!(error instanceof UserError)) throw error;
          }
        },
      ),
      getPropertyOptions(3000),
    ));

  it("changes only the branches and padding of rows that an edit does not target", () =>
    fc.assert(
      fc.property(
        handwrittenTrees,
        fc.constantFrom("insert", "remove", "rename", "move", "redraw"),
        fc.nat(),
        fc.nat(),
        ({ lines }, edit, first, second) => {
          const tree = parseSyntaxTree(lines.join("\n"));
          const [root, ...entries] = tree.entries.filter(({ role }) => role === "entry");
          const entry = entries[first % entries.length];
          const below = flattenSyntaxEntries([entry]);
          const directories = [root, ...entries].filter(
            (each) => each.children.length > 0 && !below.includes(each),
          );
          const directory = directories[second % directories.length];
          const previous = directory.children.filter((each) => each !== entry)[second % 3];
          const named = new Set(edit === "rename" ? [entry.line] : []);
          if (edit === "remove" || edit === "move")
            for (const row of below.flatMap(getEntryRows)) named.add(row.line);

          if (edit === "insert")
            insertEntry(
              tree,
              createDetachedEntry(tree, { ...EMPTY_CONTENT, name: "new.ts" }),
              directory,
              previous,
            );
          if (edit === "remove") removeEntries(tree, [entry]);
          if (edit === "rename") replaceContentRange(entry, 0, entry.name.length, "new.ts");
          if (edit === "move") {
            const others = getSiblings(tree, entry).filter((each) => each !== entry);
            setChildren(tree, entry.parent, others);
            insertEntry(tree, entry, directory, previous);
          }
          if (edit === "redraw")
            applyLineStyle(tree, resolveLineStyle("heavy", tree.glyphs, true)!);

          const after = printLines(tree);
          const others = lines
            .filter((_, line) => !named.has(line))
            .map(stripPadding)
            .filter(Boolean);
          const left = after.map(stripPadding);
          let index = 0;
          for (const words of others)
            assert.ok((index = left.indexOf(words, index) + 1), `${words} in\n${after.join("\n")}`);
          if (tree.roots[0].children.length > 0)
            assert.deepEqual(
              describeStructure(parseSyntaxTree(after.join("\n"))).map((each) =>
                each.split(" ").at(-1),
              ),
              describeStructure(tree).map((each) => each.split(" ").at(-1)),
              after.join("\n"),
            );
        },
      ),
      getPropertyOptions(600),
    ));
});
