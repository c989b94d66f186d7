import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { inspect } from "node:util";
import { toLsColors } from "../../../src/core/theme/files/variables";
import { getDircolorsDefaults } from "../../../src/core/theme/lookup/lsTheme";
import { parseTheme } from "../../../src/core/theme/parseTheme";
import { getCliPath, run, runTreescribe } from "../../support/cli";
import { createEntryOfEachKind, FULL_DIRCOLORS_FILE } from "../../support/colors";
import { dedent, makeDirectory } from "../../support/directories";
import { linux, posix } from "../../support/platform";

const TERM = "xterm-256color";
const writeThemeFile = (text: string | Uint8Array) =>
  path.join(makeDirectory({ theme: text }), "theme");

/** Returns the output of `dircolors` for `file`, through a shell so that its quoting is undone. */
function runDircolors(file: string, env: Record<string, string> = { TERM }) {
  const script = 'eval "$(dircolors -b "$0")"; printf %s "$LS_COLORS"';
  const { out, err } = run("sh", ["-c", script, file], { env });
  assert.equal(err, "");
  return out;
}

/** TREESCRIBE_THEMES names a directory of more dir_colors files to compare. */
const more = process.env.TREESCRIBE_THEMES;
const themes: Record<string, () => string> = {
  "dircolors -p": () => run("dircolors", ["-p"]).out,
  "every keyword": () => FULL_DIRCOLORS_FILE,
  "links as targets": () => "LINK target\nORPHAN 31\n.md 33\n.gz 35\nEXEC 32\n",
  "few keys": () => "NORMAL 37\n.md 33\n",
  "keys switched off": () => "EXEC 00\nSETUID 0\nOWT 00\nORPHAN 00\nSTICKY 44\n.md 33\n",
  ...Object.fromEntries(
    (more ? fs.readdirSync(more) : []).map((name) => [
      name,
      () => fs.readFileSync(path.join(more!, name), "utf8"),
    ]),
  ),
};

linux.describe("colors, against dircolors, ls and tree", () => {
  for (const [title, text] of Object.entries(themes)) {
    /** Every kind, and a file for each suffix of the theme. */
    const setUp = async () => {
      const file = writeThemeFile(text());
      const LS_COLORS = runDircolors(file);
      const names = [...LS_COLORS.matchAll(/\*([\w.;~#-]+)=/g)].map(([, end]) => `f${end}`);
      return { file, env: { TERM, LS_COLORS }, cwd: await createEntryOfEachKind(names) };
    };

    it(`${title}: parses as dircolors does`, async () => {
      const file = writeThemeFile(text());
      const terminals = ["vt52", "vt100", "dumb", "screen-256color", "", TERM];
      for (const env of [...terminals.map((TERM) => ({ TERM })), { COLORTERM: "truecolor" }]) {
        const { definitions } = parseTheme(text(), env, (_, line) => assert.equal(line, undefined));
        assert.equal(toLsColors(definitions), runDircolors(file, env), JSON.stringify(env));
      }
    });

    it(`${title}: gives each entry the same color as ls`, async () => {
      const { file, env, cwd } = await setUp();
      // The last code before the name is the one that shows.
      const parseColoredName = (line: string) => {
        const [, code = "", name] = /^(?:\x1b\[([\d;]*)m)*([^\x1b]*)/.exec(line)!;
        return `${name} ${code.replace(/^0*$/, "")}`;
      };
      const listed = run("ls", ["--color=always", "-1N"], { cwd, env }).out.split("\n");
      const expected = listed.map(parseColoredName).filter((line) => line !== " ");
      const flags = ["-C", "-i", "--no-root", "--noreport"];
      for (const source of [["--colors", file], ["--theme=environment"]]) {
        const { out, err } = runTreescribe([...flags, ...source], { cwd, env });
        const names = out.trimEnd().split("\n");
        assert.equal(err, "");
        assert.deepEqual(
          names.map((line) => parseColoredName(line.split(" -> ")[0])),
          expected,
        );
      }
    });

    it(`${title}: -C matches the output of tree`, async () => {
      const { env, cwd } = await setUp();
      for (const flags of ["-C", "-CFfpQ", "-Cd"])
        assert.equal(
          runTreescribe([flags], { cwd, env }).out,
          run("tree", [flags], { cwd, env }).out,
        );
    });
  }

  it("has no default that dircolors lacks", () => {
    const theirs = runDircolors(writeThemeFile(themes["dircolors -p"]())).split(":");
    const ours = toLsColors(getDircolorsDefaults()).split(":");
    assert.deepEqual(
      ours.filter((each) => !theirs.includes(each)),
      [],
    );
    assert.ok(ours.includes("*.rpmsave=00;90"));
  });

  it("colors devices as ls and tree do", () => {
    const env = { TERM, LS_COLORS: "cd=48;5;17" };
    const flags = ["-C", "-L", "1", "-P", "null", "--prune", "/dev"];
    const expected = run("ls", ["--color=always", "null"], { cwd: "/dev", env }).out.slice(4);
    assert.ok(run("tree", flags, { env }).out.includes(expected));
    for (const theme of ["auto", "environment"])
      assert.ok(runTreescribe([...flags, "--theme", theme], { env }).out.includes(expected));
  });

  const variables: Record<string, string | undefined>[] = [
    {},
    { TERM: undefined, LS_COLORS: "di=31" },
    { LS_COLORS: "" },
    { LS_COLORS: "di=31" },
    { LS_COLORS: "di=31", NO_COLOR: "1" },
    { LS_COLORS: "di=31", NO_COLOR: "" },
    { LS_COLORS: "di=31", TREE_COLORS: "di=32" },
    { LS_COLORS: "di=31", TREE_COLORS: "" },
    { CLICOLOR: "0" },
    { CLICOLOR_FORCE: "" },
    { CLICOLOR_FORCE: "1", NO_COLOR: "1" },
    { LSCOLORS: "bxfxcxdxbxegedabagacad", LF_COLORS: "di=35" },
  ];
  const runInTerminal = (words: string[], options: Parameters<typeof run>[2]) =>
    run("script", ["-qec", words.map((word) => `'${word}'`).join(" "), "/dev/null"], options).out;

  for (const set of variables) {
    it(`decides as tree does, in a pipe and on a terminal, with ${inspect(set)}`, () => {
      const options = { cwd: makeDirectory(["d/a.zip"]), env: { TERM, ...set } };
      for (const flags of [[], ["-n"], ["-C", "-n"]]) {
        assert.equal(runTreescribe(flags, options).out, run("tree", flags, options).out);
        assert.equal(
          runInTerminal([process.execPath, getCliPath(), ...flags], options),
          runInTerminal(["tree", ...flags], options),
        );
      }
    });
  }

  it("parses unusual variables, and colors roots, as tree does", async () => {
    const cwd = await createEntryOfEachKind([
      "a.ZIP",
      "a.Zip",
      "a.m2a",
      "a.M2A",
      "a.exe",
      "a.ppm",
      "a.PPM",
    ]);
    const odd = ["", "st=44:no=7", "ln=TARGET:no=7:*.gz=1", "lc=<:rc=>:di=d:rs=r", "ec=\\e[m:fi=1"];
    const roots = [".", "both", "to-folder.md-.gz", "run", "a.md", "nowhere", "to-nowhere-.gz"];
    for (const LS_COLORS of [...odd, "::di==31=2:=fi=3:ex=:junk:*=4:mi=5"]) {
      const options = { cwd, env: { TERM, LS_COLORS } };
      const args = ["-C", "--noreport", ...roots];
      assert.equal(runTreescribe(args, options).out, run("tree", args, options).out, LS_COLORS);
    }
  });

  it("gives HTML the classes that tree does, by -C alone", async () => {
    const options = { cwd: await createEntryOfEachKind(), env: { TERM, CLICOLOR_FORCE: "1" } };
    for (const flags of [["-C"], []]) {
      const args = ["-H", ".", "--nolinks", "--hintro=/dev/null", "--houtro=/dev/null", ...flags];
      assert.equal(runTreescribe(args, options).out, run("tree", args, options).out);
    }
  });

  it("colors our own styles on a terminal, but not files or machine-readable formats", () => {
    const cwd = makeDirectory(["d/"]);
    const runCommandInTerminal = (flags: string[], env = {}) =>
      runInTerminal([process.execPath, getCliPath(), ...flags], { cwd, env: { TERM, ...env } });
    assert.equal(runCommandInTerminal(["--tidy", "--no-root"]), "└── \x1b[01;34md\x1b[0m/\r\n");
    for (const env of [{ NO_COLOR: "1" }, { CLICOLOR: "0" }, { TERM: "dumb" }])
      assert.equal(runCommandInTerminal(["--tidy", "--no-root"], env), "└── d/\r\n");
    for (const style of ["json", "xml", "yaml", "mermaid", "latex", "markdown", "html"])
      assert.doesNotMatch(runCommandInTerminal(["-C", "--style", style]), /\x1b|u001b|\\e/);
    runCommandInTerminal(["-o", "out", "-I", "out", "--noreport"], { LS_COLORS: "di=31" });
    assert.equal(fs.readFileSync(path.join(cwd, "out"), "utf8"), ".\n└── d\n");
  });

  it("reads a theme from a pipe", () => {
    const script = `echo 'DIR 35' | "$0" "$1" -C --noreport --colors /dev/stdin`;
    const { out } = run("sh", ["-c", script, process.execPath, getCliPath()], {
      cwd: makeDirectory(),
    });
    assert.equal(out, "\x1b[35m.\x1b[0m\n");
  });
});

posix.describe("themes and icons on the command line", () => {
  const list = (flags: string[], files: string[], env = {}) =>
    runTreescribe(["--style=paths", ...flags], { cwd: makeDirectory(files), env });

  it("reports a bad line by its number, and applies the rest", () => {
    const file = writeThemeFile("My colours\nDIR\n.md blue\n.txt 33\n");
    const { code, out, err } = list(["-C", "--colors", file], ["a.md", "a.txt"]);
    assert.deepEqual([code, out], [0, "a.md\n\x1b[33ma.txt\x1b[0m\n"]);
    assert.equal(
      err,
      dedent(`
        treescribe: ${file}:1: "My" is not a keyword.
        treescribe: ${file}:2: "DIR" has no value.
        treescribe: ${file}:3: "blue" is not a color code such as 01;34.
        `),
    );
  });

  it("rejects a theme that is missing, too large or misspelled", () => {
    const getErrorOutput = (...flags: string[]) => {
      const { code, out, err } = list(flags, ["a"]);
      assert.deepEqual([code, out], [1, ""]);
      return err;
    };
    assert.match(getErrorOutput("--colors", "gone"), /Cannot read gone: no such file/);
    assert.match(
      getErrorOutput("--colors", "."),
      /Cannot read \.: illegal operation on a directory/,
    );
    assert.match(
      getErrorOutput("--colors", writeThemeFile("#".repeat(2 ** 23 + 1))),
      /limit of 8 MiB/,
    );
    assert.match(getErrorOutput("--theme", "bultin"), /must be one of auto, /);
    assert.match(getErrorOutput("--icons=emojis"), /Did you mean emoji\?/);
  });

  it("reads a file as Windows saves it", () => {
    const file = writeThemeFile(Buffer.from("\ufeffDIR 35\r\n\r\n.é 33\r\n", "utf16le"));
    const { out, err } = list(["-C", "--colors", file], ["d/", "x.é"]);
    assert.deepEqual([out, err], ["\x1b[35md\x1b[0m/\n\x1b[33mx.é\x1b[0m\n", ""]);
  });

  it("uses the first available variable or file", () => {
    const HOME = makeDirectory({ ".dircolors": "DIR 35\n" });
    const all = {
      TREE_COLORS: "di=31",
      LS_COLORS: "di=32",
      LF_COLORS: "di=33",
      LSCOLORS: "Gxfxcxdxbxegedabagacad",
      HOME,
    };
    const codes = Object.keys(all).map((_, at) => {
      const { out } = list(["-C"], ["d/"], Object.fromEntries(Object.entries(all).slice(at)));
      return /\[(.*?)m/.exec(out)?.[1];
    });
    assert.deepEqual(codes, ["31", "32", "33", "01;36", "35"]);
  });

  it("layers lf's colors, and finds its path keys", () => {
    const HOME = makeDirectory({
      ".config/lf/colors": "~/work/d/own 35\n*.d 34 # the file wins\n",
      ...Object.fromEntries(["a.b", "a.c", "a.d", "d/own"].map((name) => [`work/${name}`, ""])),
    });
    const env = {
      HOME,
      LSCOLORS: "bxfxcxdxbxegedabagacad",
      LS_COLORS: "*.b=32:*.c=32:*.d=32",
      LF_COLORS: "*.c=33:*.d=33",
    };
    const { out } = runTreescribe(["-C", "--theme=lf", "--style=paths", "work"], {
      cwd: HOME,
      env,
    });
    const shown = out.replace(/\x1b\[0m|\x1b\[/g, "");
    assert.equal(shown, "32ma.b\n33ma.c\n34ma.d\n31md/\n35md/own\n");
  });

  it("pads lf's icons to one width, and colors them only with the names", () => {
    const HOME = makeDirectory({ ".config/lf/icons": "*.md 📝 31\ndi\nd/ '#'\n" });
    const env = { HOME, LF_ICONS: "*.md=m:*.c=c:" };
    const files = ["a.c", "a.md", "d/", "e/"];
    assert.equal(list(["--icons=lf"], files, env).out, "c  a.c\n📝 a.md\n#  d/\n-  e/\n");
    assert.equal(
      list(["--icons=lf", "-C", "--theme=*.x=1"], ["a.md"], env).out,
      "\x1b[31m📝\x1b[0m a.md\n",
    );
    assert.equal(list(["--icons=lf", "--style=markdown"], ["a"]).out, "- \\- a\n");
  });

  it("keeps comments aligned beside icons and escape codes", () => {
    const cwd = makeDirectory({ ".info": "a.py\n\tone\nd\n\ttwo\n", "a.py": "", "d/名.png": "" });
    const flags = ["--style=box", "--info", "--icons"];
    const expected = dedent(`
      📁 .
      ├── 🐍 a.py        # one
      └── 📁 d           # two
          └── 📷 名.png
      `);
    assert.equal(runTreescribe(flags, { cwd }).out, expected);
    const parseColoredName = runTreescribe([...flags, "-C"], { cwd }).out;
    assert.notEqual(parseColoredName, expected);
    assert.equal(parseColoredName.replace(/\x1b\[.*?m/g, ""), expected);
  });
});
