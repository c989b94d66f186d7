import assert from "node:assert/strict";
import type { Entry } from "../../../src/core/base/entry";
import { neutralLocale } from "../../../src/core/base/locale";
import { Scheduler } from "../../../src/core/base/scheduler";
import { parseText } from "../../../src/core/import/parseText";
import { tidyDefaults, type Options } from "../../../src/core/options/optionTable";
import { renderTrees } from "../../../src/core/render/render";
import { expectPaste, expectParseError } from "../../support/pastes";
import { toText } from "../../support/text";

describe("pasted output styles other than drawings", () => {
  const createFile = (name: string): Entry => ({ name, kind: "file" });
  const children: Entry[] = [
    {
      name: "my src",
      kind: "directory",
      children: [createFile("a: <b> & #c.ts"), createFile("yes")],
    },
    { name: "logs", kind: "directory" },
    { name: "l", kind: "link", link: { target: "../t" } },
    { ...createFile("z.md"), comment: "read me" },
  ];
  const paths = ["my src/a: <b> & #c.ts", "my src/yes", "logs/", "l -> ../t", "z.md # read me"];
  const renderStyle = async (options: Partial<Options>) => {
    const setup = {
      options: { ...tidyDefaults, report: true, ...options },
      locale: neutralLocale,
    };
    return (
      await renderTrees([{ name: "kit", kind: "directory", children }], setup, new Scheduler())
    ).text;
  };

  for (const style of ["yaml", "json", "xml"] as const) {
    it(`parses ${style}, with full paths too`, async () => {
      for (const fullPaths of [false, true])
        expectPaste(
          await renderStyle({ style, fullPaths }),
          paths.map((path) => `kit/${path}`),
        );
    });
  }

  it("parses YAML with no root, and with keys for directories", async () => {
    expectPaste(await renderStyle({ style: "yaml", root: false }), paths);
    expectPaste(toText("src:", "  ui:", "  - b.ts", "docs:", "  - 'it''s.md'"), [
      "src/ui/b.ts",
      "docs/it's.md",
    ]);
  });

  for (const [style, name] of [
    ["mermaid", "Mermaid"],
    ["latex", "LaTeX"],
    ["html", "HTML"],
  ] as const)
    it(`rejects ${style} by name`, async () =>
      expectParseError(await renderStyle({ style }), new RegExp(`Line 1: this is .*${name}`)));

  it("reports the line of a syntax error", () => {
    expectParseError(
      toText("<tree>", '<file name="a">', "</tree>"),
      /Line 3: the XML is malformed/,
    );
    expectParseError(toText("- a:", "  - b", "    - c"), /Line 3: it is indented under "b"/);
    expectParseError(toText("[", '"a",', "3]"), /Line 3: the JSON needs a path/);
    expectParseError('{"name":"kit","version":"1.0.0"}', /Line 1: this JSON is not a tree/);
  });
});

describe("pastes of lists and tables", () => {
  it("keeps a root named like a column", () =>
    expectPaste(toText("path", "  src/a.ts", "  b.ts"), ["path/src/a.ts", "path/b.ts"]));

  it("rejects a phrase among the rows", () =>
    expectParseError(toText("Path,Size", "a.ts,1", "Hope this helps you"), /Line 3: /));

  const paths = ["src/a, b.ts", "README.md"];
  const cases = {
    "a JSON array": '["src/a, b.ts", "README.md"]\n',
    "a JSON array of Windows paths": toText("[", '  "src\\\\a, b.ts",', '  "README.md"', "]"),
    "JSON with comments and no-break spaces": '["src/a, b.ts", // new\n\u00a0\u00a0"README.md"]\n',
    "JSON objects with paths": '[{"name":"a, b.ts","path":"src/a, b.ts"},{"path":"README.md"}]\n',
    "a header of two rows, and a total": toText(
      "Details,Amounts",
      "Path,Size",
      '"src/a, b.ts",1',
      "README.md,2",
      "Total,3",
    ),
    "CSV with a path column": toText("Size,Path", '1,"src/a, b.ts"', "2,README.md"),
    "TSV with a file column": toText("file\tlines", "src/a, b.ts\t1", "README.md\t2"),
    "a path beside its name": toText("Name;Path", "a, b.ts;src/a, b.ts", "README.md;README.md"),
    "a folder beside its name": toText("Name;Path", "a, b.ts;src", "README.md;."),
    "PowerShell's export": toText(
      "#TYPE System.IO.FileInfo",
      '"Name","FullName"',
      '"a, b.ts","src\\a, b.ts"',
      '"README.md","README.md"',
    ),
    "one column with a header": toText("path", '"src/a, b.ts"', "README.md"),
    "a title and an empty row": toText(
      "Files of March,",
      ",",
      "Path,Size",
      '"src/a, b.ts",1',
      "README.md,2",
    ),
  };
  for (const [title, text] of Object.entries(cases))
    it(`parses ${title}`, () => expectPaste(text, paths));

  it("detects directories from a type column, and reports the ignored columns", () => {
    const text = toText("path,type,size", "logs,directory,0", "a,file,1");
    expectPaste(text, ["logs/", "a"]);
    assert.deepEqual(parseText(text, "auto").notes, ['Ignored columns: "size"']);
  });

  it("rejects a row that does not fit the header", () => {
    expectParseError(toText("Path,Size", "a,b.ts,1"), /Line 2: it has 3 fields/);
    expectParseError(toText("Path,Size", "a.ts,1", ",2"), /Line 3: it has nothing under "Path"/);
  });
});
