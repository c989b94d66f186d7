import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { runInCmd } from "../support/cmd";
import { makeDirectory } from "../support/directories";

const STALE = "<!-- treescribe . -->\n```text\n```\n";
const SRC = "├── core\n│   └── a.ts\n└── main.ts\n";

describe("typed in cmd", () => {
  let cwd: string;
  let drive: string;
  beforeAll(() => {
    const files = ["src/core/a.ts", "src/main.ts", "my dir/x.log", "my dir/y", "a b c/z"];
    cwd = makeDirectory([...files, "node_modules/pad/index.js"], "proj");
    drive = cwd.slice(0, 2);
  });
  const out = (line: string, env?: Record<string, string>) => {
    const result = runInCmd(`--noreport ${line}`, cwd, env);
    assert.equal(result.err, "");
    return result.out;
  };

  describe("the switches of Windows' tree", () => {
    it("render files in ASCII for /F /A, case-insensitively and combined", () => {
      const ascii = "src\n|-- core\n|   `-- a.ts\n`-- main.ts\n";
      for (const line of ["src /F /A", "/a src", "src /f/a"]) assert.equal(out(line), ascii);
      assert.equal(out("--tidy src /A"), "src/\n|-- core/\n|   `-- a.ts\n`-- main.ts\n");
    });

    it("show the help for /?", () => assert.match(out("/?"), /^usage: treescribe/));

    it("are not looked for in a value or after --", () => {
      assert.equal(out("-L 1 src --root /A"), "/A\n├── core\n└── main.ts\n");
      assert.match(runInCmd("-- /f", cwd).out, /^\/f {2}\[error opening dir\]/);
    });
  });

  describe("a root", () => {
    it("is printed as it was typed", () => {
      const whole = path.join(cwd, "src");
      const small = whole[0].toLowerCase() + whole.slice(1);
      for (const root of [".\\src", "src\\", "./src", whole, small, `\\\\?\\${whole}`])
        assert.equal(out(`--style box ${root}`), `${root}\n${SRC}`);
      assert.equal(JSON.parse(out("-J .\\src"))[0].name, ".\\src");
    });

    it("is printed as it was typed beside another", () =>
      assert.equal(out("--style box .\\src src\\"), `.\\src\n${SRC}src\\\n${SRC}`));

    it("starts paths and links that have one kind of slash", () => {
      assert.equal(out("-fi .\\src\\core"), "./src/core\n./src/core/a.ts\n");
      assert.match(out("--style markdown --links src\\core"), /\]\((src\/core\/)?a\.ts\)/);
    });

    it("has the directory's own name in the tidy tree", () => {
      assert.match(out("--tidy .\\SRC\\"), /^src\/\n/);
      assert.match(out(`--tidy ${drive}`), /^proj\/\n/);
    });

    it("starts at the drive's current directory if no slash follows the colon", () => {
      assert.equal(out(`--style box ${drive}src`), `${drive}src\n${SRC}`);
      assert.match(out(`--style paths ${drive}`), /^src\/core\/a\.ts$/m);
    });

    it("starts at the user's directory after ~", () =>
      assert.equal(out("--no-root -i ~\\src\\core", { USERPROFILE: cwd }), "a.ts\n"));
  });

  describe("a directory as Tab completes it", () => {
    it("is listed", () => assert.equal(out('-i ".\\my dir\\"'), ".\\my dir\\\nx.log\ny\n"));

    it("leaves the words after it apart", () => {
      assert.equal(out('".\\my dir\\" -i -I "*.log" --root "the top" -a'), "the top\ny\n");
      assert.equal(out('"my dir\\" "a b c\\" "src\\core\\" -i --no-root'), "x.log\ny\nz\na.ts\n");
    });

    it("is a flag's value too, while text keeps its quotes", () => {
      assert.match(out('--tidy --why=".\\my dir\\" -I "my dir"'), /^my dir is hidden by -I/);
      assert.equal(out('-i src\\core --root "5\\" disks"'), '5" disks\na.ts\n');
    });
  });

  it("strips single quotes, unless a file name contains them", () => {
    assert.equal(out("-i 'my dir' -I '*.log'"), "my dir\ny\n");
    const quoted = makeDirectory(["'q'/a", "q/b"]);
    assert.equal(runInCmd("-i --noreport 'q'", quoted).out, "'q'\na\n");
  });

  describe("wildcards", () => {
    const listUpdatedFiles = (line: string) => {
      const names = ["A.MD", "[id].md", "b.md", "docs/c.md", "docs/x/d.md", ".e.md", ".f/g.md"];
      const top = makeDirectory(Object.fromEntries(names.map((name) => [name, STALE])));
      assert.equal(runInCmd(`--update ${line}`, top).code, 0);
      return names.filter((name) => fs.readFileSync(path.join(top, name), "utf8") !== STALE);
    };

    it("match as in sh, but case-insensitively and with literal brackets", () => {
      assert.deepEqual(listUpdatedFiles("*.md"), ["A.MD", "[id].md", "b.md"]);
      assert.deepEqual(listUpdatedFiles("?.md d*\\*.md"), ["A.MD", "b.md", "docs/c.md"]);
      assert.deepEqual(listUpdatedFiles("[id]*"), ["[id].md"]);
      assert.deepEqual(listUpdatedFiles("**/?.md"), ["A.MD", "b.md", "docs/c.md", "docs/x/d.md"]);
    });

    it("let --check fail on a stale document, and name a pattern that matches none", () => {
      const top = makeDirectory({ "README.md": STALE });
      assert.equal(runInCmd("--check *.md", top).code, 1);
      const { code, err } = runInCmd("--check *.rst", top);
      assert.equal(code, 2);
      assert.match(err, /^treescribe: \*\.rst: There is no such file\.\n/);
    });

    it("name directories and texts too, but are left alone in a value", () => {
      assert.equal(out("-i --no-root m*\\ -P *.log"), "x.log\n");
      const top = makeDirectory({ "list.txt": "a/b\n" });
      assert.equal(
        runInCmd("--from paths --style paths *.txt", top).out.trim().split("\n").at(-1),
        "a/b",
      );
    });
  });

  it("--create D: makes files in that drive's current directory", () => {
    const top = makeDirectory({ "list.txt": "made/a.ts\nmade.md\n" });
    assert.equal(runInCmd(`--from paths list.txt --create ${drive}`, top).code, 0);
    assert.ok(fs.existsSync(path.join(top, "made/a.ts")));
    assert.ok(!fs.existsSync(`${drive}\\made`));
  });

  it("--why finds a path case-insensitively, and names it as the disk does", () =>
    assert.equal(
      out("--tidy --why NODE_MODULES\\Pad"),
      "node_modules/pad is in node_modules, which is hidden by --tidy: node_modules\n",
    ));

  it("--hyperlink writes the address that Node.js gives a file", () => {
    const address = pathToFileURL(path.join(cwd, "my dir", "y")).href;
    assert.ok(out('--hyperlink "my dir"').includes(`\x1b]8;;${address}\x1b\\y`));
  });

  it("-C gives directories their own color, not that of one which all can write to", () => {
    const env = { LS_COLORS: "di=01;34:ow=34;42:tw=30;42" };
    for (const flags of ["-C", "-C --theme lf", "-C --theme dircolors"])
      assert.ok(out(`${flags} src`, env).includes("\x1b[01;34mcore\x1b[0m"), flags);
  });
});
