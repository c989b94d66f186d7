import assert from "node:assert/strict";
import * as fc from "fast-check";
import { SaxesParser } from "saxes";
import YAML from "yaml";
import { neutralLocale } from "../../../src/core/base/locale";
import { Scheduler } from "../../../src/core/base/scheduler";
import { tidyDefaults } from "../../../src/core/options/optionTable";
import { renderTrees } from "../../../src/core/render/render";
import { toEntryStats } from "../../../src/node/diskEntries";
import { expectTree } from "../../support/engine";
import { specialNameArbitrary } from "../../support/names";

async function renderText(root, options) {
  return (
    await renderTrees(
      [root],
      { options: { ...tidyDefaults, ...options }, locale: neutralLocale },
      new Scheduler(),
    )
  ).text;
}

/** A file is its name, and a directory is its name followed by its entries. */
const toNestedNames = (entry) =>
  entry.children ? [entry.name, ...entry.children.map(toNestedNames)] : entry.name;

function createTreeArbitrary(name: fc.Arbitrary<string>) {
  const comment = fc.option(name, { nil: undefined });
  return fc.letrec((tie) => ({
    file: fc.record({ name, comment, kind: fc.constant("file") }),
    directory: fc.record({
      name,
      comment,
      kind: fc.constant("directory"),
      children: fc.array(fc.oneof({ maxDepth: 3 }, tie("file"), tie("directory")), {
        maxLength: 3,
      }),
    }),
  })).directory;
}

describe("round trip of names through real parsers", () => {
  const anyName = fc.oneof(
    specialNameArbitrary,
    fc.string({ unit: "binary", minLength: 1 }),
    fc.constantFrom("a\udcff", "\x01".repeat(255)),
  );
  const options = fc.record({
    noIndent: fc.boolean(),
    report: fc.boolean(),
    columns: fc.constantFrom([], ["owner", "size"]),
  });
  const expectRoundTrip = (
    style: string,
    name: fc.Arbitrary<string>,
    read: (text: string) => unknown,
  ) =>
    fc.assert(
      fc.property(createTreeArbitrary(name), options, async (root, extraOptions) =>
        assert.deepEqual(
          read(await renderText(root, { style, ...extraOptions })),
          toNestedNames(root),
        ),
      ),
      { seed: 1, numRuns: 400 },
    );

  it("JSON", () => {
    const read = ({ type, name, contents = [] }) =>
      type === "file" ? name : [name, ...contents.map(read)];
    return expectRoundTrip("json", anyName, (text) => read(JSON.parse(text)[0]));
  });

  for (const version of ["1.1", "1.2"] as const) {
    it(`YAML ${version}`, () => {
      const read = (item) =>
        item instanceof Map ? [...item].flatMap(([name, list]) => [name, ...list.map(read)]) : item;
      return expectRoundTrip("yaml", anyName, (text) =>
        read(YAML.parse(text, { version, mapAsMap: true })[0]),
      );
    });
  }

  const readXml = (text: string) => {
    const stack: unknown[][] = [[]];
    const parser = new SaxesParser();
    parser.on("opentag", ({ name, attributes }) => {
      if (name === "file") stack.at(-1)!.push(attributes.name);
      if (name === "directory") stack.push([attributes.name]);
    });
    parser.on("closetag", ({ name }) => name === "directory" && stack.at(-2)!.push(stack.pop()));
    parser.write(text).close();
    return stack[0][0];
  };
  it("XML", () =>
    expectRoundTrip(
      "xml",
      anyName.filter((name) => !/[\0-\x08\v\f\x0e-\x1f\p{Cs}\ufffe\uffff]/u.test(name)),
      readXml,
    ));

  it("XML escapes forbidden characters in octal", async () =>
    assert.equal(
      readXml(await renderText({ name: "a\x1b\udcff", kind: "file" }, { style: "xml" })),
      "a\\033\\377",
    ));
});

describe("formats", () => {
  it("escapes LaTeX", () =>
    expectTree(
      ["a_b/50% #1. x", "~{--}"],
      String.raw`
      \dirtree{%
      .1 root/.
      .2 a\_b/.
      .3 50\% \#1.{} x.
      .2 \textasciitilde{}\{-{}-\}.
      }
      `,
      { style: "latex" },
    ));

  // What pdfLaTeX needs in order to compile these rows and print their names unchanged.
  for (const [title, entry, options, item] of [
    [
      "a period before a link's arrow",
      { name: "v1.", kind: "link", link: { target: "x", kind: "file" } },
      {},
      String.raw`v1.{} -\textgreater{} x`,
    ],
    [
      "a period before an error",
      { name: "etc.", kind: "file", error: { text: "error reading entry" } },
      {},
      "etc.{} {} [error reading entry]",
    ],
    ["an apostrophe", { name: "it's", kind: "file" }, {}, String.raw`it\textquotesingle{}s`],
    [
      "raw control characters and spaces",
      { name: " a.\n\x7f", kind: "file" },
      { unprintable: "raw" },
      String.raw`{} a.\textbackslash{}012\textbackslash{}177`,
    ],
  ] as const) {
    it(`writes a valid LaTeX item for ${title}`, async () =>
      assert.equal(
        await renderText(
          { name: "r", kind: "directory", children: [entry] },
          { style: "latex", ...options },
        ),
        `\\dirtree{%\n.1 r/.\n.2 ${item}.\n}\n`,
      ));
  }

  it("renders ? for metadata that the file system does not provide", async () => {
    const stats = toEntryStats({ size: 5, uid: 0, gid: 0, mode: 0o666 }, "win32");
    const columns = ["inode", "owner", "size"];
    assert.equal(
      await renderText({ name: "a", kind: "file", stats }, { columns }),
      "[      ? ?                  5]  a\n",
    );
    assert.deepEqual(
      JSON.parse(
        await renderText({ name: "a", kind: "file", stats }, { columns, style: "json" }),
      )[0].user,
      null,
    );
  });
});
