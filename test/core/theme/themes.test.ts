import assert from "node:assert/strict";
import * as fc from "fast-check";
import { measureDisplayWidth } from "../../../src/core/base/displayWidth";
import type { Entry } from "../../../src/core/base/entry";
import { Scheduler } from "../../../src/core/base/scheduler";
import { renderTrees } from "../../../src/core/render/render";
import { findNearestHue, toCssColor, toEditorStyle } from "../../../src/core/theme/editorStyle";
import { CATEGORY_BY_EXTENSION } from "../../../src/core/theme/fileCategories";
import {
  createIconProvider,
  DEFAULT_ICONS,
  ICON_OVERRIDES,
} from "../../../src/core/theme/icons/builtinIcons";
import { loadTheme } from "../../../src/core/theme/loadTheme";
import { createBuiltinTheme } from "../../../src/core/theme/lookup/lsTheme";
import { NameFinder } from "../../../src/core/theme/nameFinder";
import {
  getContrastRatio,
  getEditorBackground,
  getEditorForeground,
  toRgb,
  type ThemeKind,
} from "../../../src/core/theme/palette";
import { buildTheme, parseTheme } from "../../../src/core/theme/parseTheme";
import { parseColorCode, type Rgb } from "../../../src/core/theme/textStyle";
import { createWalkOptions } from "../../support/engine";

const createFile = (name: string, mode?: number): Entry => ({
  name,
  kind: "file",
  stats: { mode },
});
const createDirectory = (name: string, mode?: number): Entry => ({
  name,
  kind: "directory",
  stats: { mode },
});
const parseText = (text: string) => parseTheme(text, { TERM: "xterm" }, assert.fail);
const loadText = (text: string) => buildTheme(parseText(text), "/home/me");

describe("themes", () => {
  it("detects each format", () => {
    const formats = {
      "DIR 01;34\n*.md 33": "dircolors",
      "*.md 33": "dircolors",
      "di 01;34\n*.md 33": "lf",
      ".git/ 32": "lf",
      "di=01;34:*.md=33:": "LS_COLORS",
      "LS_COLORS='di=01;34:';\nexport LS_COLORS\n": "LS_COLORS",
      "setenv LS_COLORS 'di=01;34:'\n": "LS_COLORS",
      'export LF_COLORS="\\\ndi=01;34:\\\n*.md=33:\\\n"\n': "LF_COLORS",
      "README.*=33:di=34": "LF_COLORS",
      exfxcxdxbxegedabagacad: "LSCOLORS",
    };
    for (const [text, format] of Object.entries(formats)) {
      assert.equal(parseText(text).format, format, text);
      assert.ok(parseText(text).definitions.length > 0);
    }
  });

  it("wraps a name in custom delimiter sequences", () => {
    const { wrap } = loadText("LEFT ^[[\nRIGHTCODE \\155\nENDCODE \\e\\x5bm\\_\\#\\^\\\\\\?\\a");
    assert.equal(wrap("a", "1"), "\x1b[1ma\x1b[m #^\\\x7f\x07");
    const bare = loadText("LEFTCODE\nRIGHTCODE\nEND </b>\nDIR <b>");
    assert.equal(bare.wrap("a", bare.getCode(createDirectory("a"), "name")!), "<b>a</b>");
  });

  it("accepts colors but no escape sequences from a setting", async () => {
    const warnings: string[] = [];
    const warn = (message: string) => void warnings.push(message);
    for (const text of ["lc=\\e]0;:ec=x:di=\\e[2J:fi=31", "LEFT =\nDIR \\e[2J\nFILE 31"]) {
      const theme = (await loadTheme(text, { env: {}, warn }))!;
      assert.equal(theme.wrap("a", theme.getCode(createFile("a"), "name")!), "\x1b[31ma\x1b[0m");
      assert.equal(theme.getCode(createDirectory("a"), "name"), "01;34");
    }
    assert.equal(warnings.length, 2);
  });

  it("reads LSCOLORS as BSD's ls(1) describes it", () => {
    assert.deepEqual(
      parseText("ExfxcxdxbxegedabagacaD").definitions.map((pair) => pair.join("=")),
      [
        ...["di=01;34", "ln=35", "so=32", "pi=33", "ex=31", "bd=34;46", "cd=34;43"],
        ...["su=30;41", "sg=30;46", "tw=30;42", "ow=04;30;43"],
      ],
    );
  });

  it("looks keys up in lf's order", () => {
    const keys = ["~/a.TXT", "a.TXT", "ex", "a.TXT*", "*a.TXT", "a.TXT.*", "a.*", "*.txt", "fi"];
    for (const [index, key] of keys.entries()) {
      // The weaker keys come later, where in LS_COLORS they would win.
      const lines = keys.slice(index).map((pattern, rank) => `${pattern} ${index + rank}`);
      const entry = createFile("a.TXT", index <= 2 ? 0o755 : 0o644);
      assert.equal(
        loadText(lines.join("\n")).getCode(entry, "name", "/home/me/a.TXT"),
        `${index}`,
        key,
      );
    }
    const lf = loadText(".git/ 1\ndi 2\ntw 3\n*.d 4\nln target\nor 5\n'a b*' 6");
    const createLink = (kind?: "directory"): Entry => ({ name: "l", kind: "link", link: { kind } });
    const entries = [
      createDirectory(".git"),
      createDirectory("x.d"),
      createDirectory("t", 0o1777),
      createFile("x.d"),
      createLink(),
    ];
    const extra = [
      createFile("a b"),
      createLink("directory"),
      createFile(".git"),
      createFile("di"),
    ];
    assert.deepEqual(
      [...entries, ...extra].map((entry) => lf.getCode(entry, "name")),
      ["1", "2", "3", "4", "5", "6", "2", "00", "00"],
    );
  });

  it("needs stats only if a rule depends on the mode", () => {
    assert.equal(loadText("di=34").needsStats, true);
    assert.equal(loadText("di=34:ex=0:su=0:sg=0:st=0:ow=0:tw=0").needsStats, false);
  });

  it("colors over 400 extensions without stats", () => {
    const builtin = createBuiltinTheme();
    const getCode = (name: string) => builtin.getCode({ name, kind: "file" }, "name");
    assert.ok(CATEGORY_BY_EXTENSION.size > 400);
    for (const extension of CATEGORY_BY_EXTENSION.keys()) assert.ok(getCode(`a.${extension}`));
    assert.equal(getCode("A.PNG"), getCode("b.webp"));
    assert.equal(getCode("package.json"), getCode("Makefile"));
    assert.notEqual(getCode("package.json"), getCode("a.json"));
    assert.equal(getCode("constructor"), undefined);
  });

  it("parses arbitrary text without throwing", async () => {
    const pieces = [..."\\^=:#*.'\" \n[~/x1;", "TERM", "DIR", "di", "ln", "target", "LS_COLORS="];
    const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30 });
    const check = (text: string) => {
      const lines = text.split("\n").length;
      const result = parseTheme(text, {}, (_, line = 1) => assert.ok(line >= 1 && line <= lines));
      buildTheme(result).getCode(createFile("x1"), "name");
    };
    await fc.assert(fc.property(texts, check), { seed: 5, numRuns: 2000 });
  });
});

describe("icon sets", () => {
  for (const setName of ["emoji", "nerd"] as const) {
    it(`${setName} has icons of one width, and ignores the file mode`, () => {
      const { getIcon, width } = createIconProvider(setName);
      const defaults = Object.values(DEFAULT_ICONS).map((icons) => icons[setName]);
      for (const glyph of [...defaults, ...Object.keys(ICON_OVERRIDES[setName])])
        assert.deepEqual([[...glyph].length, measureDisplayWidth(glyph)], [1, width], glyph);
      assert.equal(getIcon(createFile("a.ZIP", 0o755)).glyph, DEFAULT_ICONS.archive[setName]);
      assert.equal(getIcon(createFile("README.md")).glyph, DEFAULT_ICONS.readme[setName]);
      assert.equal(getIcon(createDirectory("a.zip")).glyph, DEFAULT_ICONS.directory[setName]);
    });
  }
});

describe("styles", () => {
  it("reads attributes and 16, 256 and 24-bit colors", () => {
    const styles = {
      "00": undefined,
      "01;34": { bold: true, foreground: 4 },
      "3;4;9;97;101": {
        italic: true,
        underline: true,
        strike: true,
        foreground: 15,
        background: 9,
      },
      "48;5;1;38;5;208;01": { background: 1, foreground: 208, bold: true },
      "38;2;1;2;3;7": { foreground: [1, 2, 3], inverse: true },
      "38:2::1:2:3;48:5:9": { foreground: [1, 2, 3], background: 9 },
      "1;31;0;2": { dim: true },
      "1;31;22;39;58;5;1": undefined,
      "38;5;256": undefined,
    };
    for (const [code, style] of Object.entries(styles))
      assert.deepEqual(parseColorCode(code), style, code);
  });

  it("has xterm's palette and WCAG's ratios", () => {
    assert.deepEqual(toRgb(208, "dark"), [255, 135, 0]);
    assert.deepEqual(toRgb(244, "dark"), [128, 128, 128]);
    assert.equal(getContrastRatio([118, 118, 118], [255, 255, 255]).toFixed(2), "4.54");
  });

  it("names the editor's colors for the first 16", () => {
    const { color } = toEditorStyle({ foreground: 4, bold: true }, "dark");
    assert.equal(toCssColor(color!), "var(--vscode-terminal-ansiBrightBlue, #3b8eea)");
    assert.deepEqual(toEditorStyle({ foreground: 208 }, "dark").color, { hex: "#ff8700" });
    assert.equal(toEditorStyle({ underline: true }, "light").color, undefined);
  });

  it("makes every color readable on every background", () => {
    const parseHex = (hex: string) =>
      Buffer.from(hex.slice(1), "hex").toJSON().data as unknown as Rgb;
    const colors = [undefined, ...Array(256).keys()];
    for (const themeKind of ["light", "dark", "highContrast", "highContrastLight"] as ThemeKind[]) {
      for (const foreground of colors) {
        for (const extra of [
          {},
          { dim: true },
          { inverse: true },
          { background: 2 },
          { background: 230 },
        ]) {
          const { color, background } = toEditorStyle({ foreground, ...extra }, themeKind);
          const ratio = getContrastRatio(
            color ? parseHex(color.hex) : getEditorForeground(themeKind),
            background ? parseHex(background.hex) : getEditorBackground(themeKind),
          );
          const minRatio = color?.name && !themeKind.startsWith("high") ? 3 : 4.5;
          assert.ok(ratio >= minRatio, JSON.stringify({ themeKind, foreground, extra, ratio }));
        }
      }
    }
  });

  it("finds the nearest of the terminal's hues", () => {
    const codes = ["38;5;33", "38;2;0;200;20", "37;41", "95", "38;5;244", "01;37", "38;5;136"];
    assert.deepEqual(
      codes.map((code) => findNearestHue(parseColorCode(code)!)),
      [4, 2, 1, 5, 8, undefined, 3],
    );
  });
});

describe("names in an opened tree", () => {
  it("are found in their rendered lines, and in moved lines", async () => {
    const link: Entry = { name: "l", kind: "link", link: { target: "a.md", kind: "file" } };
    const root: Entry = { name: "top", kind: "directory", children: [createFile("a.md"), link] };
    const result = await renderTrees([root], createWalkOptions("."), new Scheduler(), "spans");
    const finder = await NameFinder.create(result, new Scheduler());
    const findRanges = (line: string, number: number) =>
      finder.find(line, number).map(({ part, start, end }) => `${part} ${line.slice(start, end)}`);
    assert.deepEqual(findRanges("├── a.md", 1), ["name a.md"]);
    assert.deepEqual(findRanges("├── a.md  # a note", 7), ["name a.md"]);
    assert.deepEqual(findRanges("└── l -> a.md", 2), ["name l", "target a.md"]);
    assert.deepEqual(findRanges("├── a.mdx", 1), []);
  });
});
